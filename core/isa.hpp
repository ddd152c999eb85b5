#pragma once

#include <string_view>

namespace mpeval {

/// A vector level. Each includes those before it.
enum class Isa { baseline, avx2, avx512 };

std::string_view isa_name(Isa isa);

/// The highest level that this processor runs.
Isa supported_isa();

/// The highest level that this processor runs, up to the one named by `cap`, or by MPEVAL_ISA if `cap` is empty.
/// Throws InputError for an unknown name.
Isa choose_isa(std::string_view cap = {});

/// Whether matrix products modulo small numbers run on Eigen at this level, and not on our integer kernels: at the
/// baseline, or if the environment's MPEVAL_PRODUCT is "eigen". Throws InputError for a value other than "integer".
bool products_on_eigen(Isa isa);

}  // namespace mpeval

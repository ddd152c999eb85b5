#pragma once

#include <string_view>

namespace mpeval {

/// A vector level. Each includes those before it.
enum class Isa { baseline, avx2, avx512 };

std::string_view isa_name(Isa isa);

/// A set of the extensions of x86-64 that kernels use, a bit for each.
using Features = unsigned;

namespace feature {
/// With FMA and PCLMULQDQ.
inline constexpr Features avx2 = 1;
/// Its parts F, DQ, BW and VL.
inline constexpr Features avx512 = 2;
inline constexpr Features vnni = 4;
/// With VPCLMULQDQ.
inline constexpr Features gfni = 8;
}  // namespace feature

Features processor_features();

/// Those of `present` that belong to this level, less any that `cap` withholds, as "avx512,no-vnni" does.
Features usable_features(Isa isa, Features present, std::string_view cap);
/// The same for this processor and MPEVAL_ISA.
Features usable_features(Isa isa);

/// The highest level that this processor runs.
Isa supported_isa();

/// The highest level that this processor runs, up to the one named by `cap`, or by MPEVAL_ISA if `cap` is empty.
/// Throws InputError for an unknown name.
Isa choose_isa(std::string_view cap = {});

/// Whether matrix products modulo small numbers run on Eigen at this level, and not on our integer kernels: at the
/// baseline, or if the environment's MPEVAL_PRODUCT is "eigen". Throws InputError for a value other than "integer".
bool products_on_eigen(Isa isa);

}  // namespace mpeval

#pragma once

#include <string_view>

namespace mpeval {

/// Options::product. By default MPEVAL_PRODUCT decides for residues, and binary rings use their own kernels.
enum class MatrixProduct { by_default, eigen, integer };

/// Which kernels run: a vector level, and the matrix product within it. It converts to its level, and compares as that.
struct Isa {
  /// Each includes those before it.
  enum Level { baseline, avx2, avx512 };

  constexpr Isa(Level vector_level = baseline, MatrixProduct matrix_product = MatrixProduct::by_default)
      : level(vector_level), product(matrix_product) {}
  constexpr operator Level() const { return level; }

  Level level;
  MatrixProduct product;
};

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

/// From "eigen", "integer" or "". Throws InputError for another name.
MatrixProduct choose_product(std::string_view name);

/// Whether matrix products modulo small numbers run on Eigen, and not on our integer kernels, which the baseline lacks.
/// Throws InputError if it must ask MPEVAL_PRODUCT, and that names no product.
bool products_on_eigen(Isa isa);

}  // namespace mpeval

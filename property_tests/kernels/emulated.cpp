// The kernels of one level over stand-ins for its instructions. Eigen's are left out, since they are made of hundreds.
#include "property_tests/kernels/stand_ins.hpp"

// NOLINTBEGIN(bugprone-suspicious-include)
#include "algebra/kernels/simd/binary.cpp"
#include "algebra/kernels/simd/integer_products.hpp"
#include "algebra/kernels/simd/residues.cpp"
#include "algebra/kernels/simd/transforms.cpp"
#include "algebra/kernels/simd/words.cpp"
// NOLINTEND(bugprone-suspicious-include)
#include "algebra/kernels/variants.hpp"

namespace mpeval::MPEVAL_LEVEL {

constexpr MatrixKernels matrix_table{nullptr, integer_product<false>, nullptr};

std::span<const Variant> variants() {
#ifdef __AVX512F__
  static constexpr MatrixKernels vnni_matrix_table{nullptr, integer_product<true>, nullptr};
  static constexpr Variant all[] = {
      {"avx512", 0, {&word_table, nullptr, &residue_table, &transform_table, &matrix_table}},
      {"avx512+vnni", 0, {nullptr, nullptr, nullptr, nullptr, &vnni_matrix_table}},
      {"avx512+gfni", 0, {nullptr, &binary_table, nullptr, nullptr, nullptr}}};
#else
  static constexpr Variant all[] = {
      {"avx2", 0, {&word_table, &binary_table, &residue_table, &transform_table, &matrix_table}}};
#endif
  return all;
}

}  // namespace mpeval::MPEVAL_LEVEL

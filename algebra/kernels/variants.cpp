#include "algebra/kernels/variants.hpp"

namespace mpeval {

// The files of simd/ define these for each level.
#define MPEVAL_DECLARE_TABLES(level)             \
  namespace level {                              \
  extern const WordKernels word_table;           \
  extern const BinaryKernels binary_table;       \
  extern const ResidueKernels residue_table;     \
  extern const TransformKernels transform_table; \
  extern const MatrixKernels matrix_table;       \
  extern const MatrixKernels vnni_matrix_table;  \
  }

MPEVAL_DECLARE_TABLES(baseline)
MPEVAL_DECLARE_TABLES(avx2)
MPEVAL_DECLARE_TABLES(avx512)

std::span<const Variant> variants() {
  [[maybe_unused]] constexpr Features wide = feature::avx2 | feature::avx512;
  // clang-format off
  static constexpr Variant all[] = {
      {"baseline", 0, {&baseline::word_table, &baseline::binary_table, &baseline::residue_table,
                       &baseline::transform_table, &baseline::matrix_table}},
#ifdef __x86_64__
      {"avx2", feature::avx2, {&avx2::word_table, &avx2::binary_table, &avx2::residue_table, &avx2::transform_table,
                               &avx2::matrix_table}},
      {"avx512", wide, {&avx512::word_table, nullptr, &avx512::residue_table, &avx512::transform_table,
                        &avx512::matrix_table}},
      {"avx512+vnni", wide | feature::vnni, {nullptr, nullptr, nullptr, nullptr, &avx512::vnni_matrix_table}},
      {"avx512+gfni", wide | feature::gfni, {nullptr, &avx512::binary_table, nullptr, nullptr, nullptr}},
#endif
  };
  // clang-format on
  return all;
}

template <class Table>
const Table& kernels(Isa isa) {
  return *best_variant<Table>(usable_features(isa)).template table<Table>();
}

template const WordKernels& kernels(Isa);
template const BinaryKernels& kernels(Isa);
template const ResidueKernels& kernels(Isa);
template const TransformKernels& kernels(Isa);
template const MatrixKernels& kernels(Isa);

}  // namespace mpeval

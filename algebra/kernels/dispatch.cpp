#include <type_traits>

#include "algebra/kernels/tables.hpp"

namespace mpeval {

template <class Table>
const Table& kernels([[maybe_unused]] Isa isa) {
#ifdef __x86_64__
  // The first processors with AVX-512 lack the instructions that its binary kernels are made of.
  const bool complete =
      !std::is_same_v<Table, BinaryKernels> || (__builtin_cpu_supports("gfni") && __builtin_cpu_supports("vpclmulqdq"));
  if (isa == Isa::avx512 && complete) return compiled_kernels<Table, Isa::avx512>();
  if (isa >= Isa::avx2) return compiled_kernels<Table, Isa::avx2>();
#endif
  return compiled_kernels<Table, Isa::baseline>();
}

template const WordKernels& kernels(Isa);
template const BinaryKernels& kernels(Isa);
template const ResidueKernels& kernels(Isa);
template const TransformKernels& kernels(Isa);
template const MatrixKernels& kernels(Isa);

}  // namespace mpeval

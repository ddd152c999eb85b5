#pragma once

#include "algorithms/amortized/kernel_basis.hpp"

namespace mpeval {

/// The rows of the kernel's shifted Popov basis, up to the options' degree: a pivot's entry has a higher degree than
/// all others in its column. That basis is unique, and the matrix holds all its columns. For N nodes, r shifts and a
/// degree of O(N / r), it takes Õ(r^2 N) operations on any nodes and values.
KernelBasis shifted_popov_kernel(const SharedArithmetic& field, KernelProblem problem,
                                 const KernelOptions& options = {});

}  // namespace mpeval

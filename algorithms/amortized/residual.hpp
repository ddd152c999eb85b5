#pragma once

#include "algorithms/amortized/kernel_basis.hpp"

namespace mpeval {

/// The problem that is left for the rows of a basis: its values are those of the rows at the nodes.
KernelProblem residual(const SharedArithmetic& field, KernelProblem problem, const KernelBasis& basis);

}  // namespace mpeval

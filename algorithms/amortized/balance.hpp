#pragma once

#include "algorithms/amortized/kernel_basis.hpp"

namespace mpeval {

/// A problem whose nodes come in few runs of equal ones, whatever the given nodes are: for N nodes, at most
/// most_degree + 2 ceil(N / blocks). It may have up to `blocks` new columns, which come first and hold no pivot.
/// Without those, its rows of degree at most `most_degree` are the given problem's. Some shift must be that low.
KernelProblem balance(const SharedArithmetic& field, const KernelProblem& problem, std::uint64_t most_degree,
                      size_t blocks);

}  // namespace mpeval

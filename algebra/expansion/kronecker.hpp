#pragma once

#include <map>

#include "algebra/expansion/sparse_sum.hpp"

// Dense products of polynomials as one product of integers, in which each digit of each coefficient has a slot.
namespace mpeval {

/// The degree in each variable that occurs.
std::map<size_t, std::uint64_t> degrees_of(const SparseSum& sum);

/// The size of the integer that holds the product.
double kronecker_bytes(const ElementCodec& codec, const SparseSum& a, const SparseSum& b);

/// Requires that kronecker_bytes() fit in memory several times.
SparseSum kronecker_product(const ElementCodec& codec, const SparseSum& a, const SparseSum& b);

}  // namespace mpeval

#pragma once

#include "core/algorithm.hpp"

// The paper's Sections 3.3 and 3.4.
namespace mpeval::bgkm {

/// For each x in the first column, the point (..., x^(base^2), x^base, x) with `digits` coordinates.
Table digit_powers(const RingSpec& spec, const Table& xs, std::uint64_t base, size_t digits, Isa isa);

/// As VandermondeFactors.
struct Factors {
  Table block;
  std::vector<size_t> row_starts;
  std::vector<std::uint64_t> columns;
  Table entries;
};

/// For base >= 2, over the smallest proper subfield that has enough nodes. Throws LimitError if there is none, or if
/// the factors would pass the memory limit.
Factors factor_vandermonde(const RingSpec& spec, const Table& generators, std::uint64_t base, size_t power,
                           bool allows_subfield, const Settings& settings);

}  // namespace mpeval::bgkm

#pragma once

#include <string>

#include "core/grid_spec.hpp"
#include "core/polynomials.hpp"

namespace mpeval::bench {

/// Compares the values with the reference's at the first point, the last and some random ones, and returns at how
/// many. Throws VerificationError, naming `subject`, at a difference.
size_t verify_sample(const Polynomials& polynomials, const Table& points, const Table& values, std::uint64_t seed,
                     const std::string& subject);

/// The same for values in the order of a grid's indices.
size_t verify_sample(const Polynomials& polynomials, const GridSpec& grid, const Table& values, std::uint64_t seed,
                     const std::string& subject);

}  // namespace mpeval::bench

#pragma once

#include "mpeval/points.hpp"
#include "mpeval/polynomial.hpp"

namespace mpeval {

/// Polynomials, and points with a column for each of their variables.
struct Problem {
  Polynomial polynomial;
  Points points;
};

/// Reads two files as `mpeval eval` does, each in the light of the other: the points' header declares the variables,
/// and columns that the polynomial does not name are not parsed. Only an msolve file needs no ring.
Problem read_problem(const std::optional<Ring>& ring, const std::filesystem::path& polynomial_file,
                     const std::filesystem::path& points_file, const ReadOptions& options = {});

/// Throws, ahead of a long computation, what save() would throw for a wrong path or a ring too large for .npy.
void check_destination(const Ring& ring, const std::filesystem::path& file);

}  // namespace mpeval

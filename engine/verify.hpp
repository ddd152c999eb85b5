#pragma once

#include "engine/point_set.hpp"
#include "engine/request.hpp"

namespace mpeval {

/// Compares the rows of `values` that Options::verify asks for with the reference evaluator's, and throws
/// VerificationError. A batch, which is at `place` among a job's points, gets its share of the whole job's sample.
void verify_values(const Request& request, const Polynomials& polynomials, const StoredRows& points,
                   const Table& values, PointsPlace place, unsigned threads);

}  // namespace mpeval

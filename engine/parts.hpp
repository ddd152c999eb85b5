#pragma once

#include <span>

#include "algebra/rings/arithmetic.hpp"
#include "core/algorithm.hpp"

namespace mpeval {

/// Some of the terms of a job's polynomials.
struct Part {
  Polynomials polynomials;
  /// For each of them, the number of the job's polynomial that it belongs to.
  std::vector<size_t> columns;
  /// A product of powers that has been taken out of all the terms.
  std::vector<Power> factor;
};

/// The values of a job, as the sum of those of its parts.
class SumOfParts {
 public:
  /// Sets the values to zero.
  SumOfParts(const RingSpec& ring, Isa isa, const Table& points, Table& values);

  /// Evaluates a part by what was prepared from it, and adds its values.
  Details add(const Part& part, const Prepared& prepared, unsigned threads);

  /// The time that add() takes for so many values, beside their evaluation.
  static double seconds(const RingSpec& ring, Isa isa, double values, Monomial factor);

 private:
  SharedArithmetic ring_;
  const Table& points_;
  Table& values_;
};

}  // namespace mpeval

#pragma once

#include <random>
#include <string>
#include <vector>

#include "mpeval/mpeval.hpp"

namespace mpeval::bench {

/// A job on which the planner's choice is measured.
struct PlannerCase {
  std::string ring;
  RandomPolynomial shape;
  size_t points;
  /// If it is not 0, the first polynomial has one more term, with this exponent in every variable.
  std::uint64_t far_exponent = 0;
  /// Whether the points are drawn from a grid of about as many.
  bool on_grid = false;
  /// As Options::memory.
  std::uint64_t memory = 0;

  static constexpr const char* header =
      "ring,variables,least_degree,degree,total_degree,terms,polynomials,points,far_exponent,on_grid,memory";
  /// Its cells under the header.
  std::string text() const;
  Problem problem() const;
};

/// Everyday jobs.
std::vector<PlannerCase> fixed_cases();

/// An odd one, predicted to take from 20 to 200 milliseconds or so.
PlannerCase draw_case(std::mt19937_64& random);

}  // namespace mpeval::bench

#pragma once

#include <string>
#include <vector>

#include "mpeval/mpeval.hpp"

namespace mpeval::bench {

/// One run of the command: a random box of coefficients modulo a prime below 2^64, at random points or on a grid.
struct Job {
  std::string prime;
  size_t variables = 0;
  /// The powers of each variable, and on a grid its nodes.
  size_t side = 0;
  /// 0 for the grid.
  size_t points = 0;
  unsigned threads = 1;
  /// The value of MPEVAL_ISA, or empty for none.
  std::string isa{};

  bool is_grid() const { return points == 0; }
  size_t values() const;

  Polynomial polynomial() const;
  /// The first of the job's points.
  Points first_points(size_t count) const;
  std::vector<std::vector<std::uint64_t>> nodes() const;
};

struct Variation {
  std::string name;
  Job job;
};

/// A job that is set against FLINT, and others near it that show whether its speed is general.
struct JobFamily {
  std::string name;
  Job job;
  /// FLINT's recipes that can be the fastest on it. The grid has its own.
  std::vector<std::string> peers;
  /// Primes of the same width: one with as many roots of unity, and one with none if the job's own prime has them.
  std::vector<std::string> other_primes;

  std::vector<Variation> variations() const;
};

/// With `tiny`, the same families at sizes that only test the program.
std::vector<JobFamily> job_families(bool tiny);

}  // namespace mpeval::bench

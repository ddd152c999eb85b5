#pragma once

#include "mpeval/options.hpp"
#include "mpeval/points.hpp"
#include "mpeval/polynomial.hpp"
#include "mpeval/values.hpp"

namespace mpeval {

/// The value of each polynomial at each point. Variables match columns by name if both have names, else by position.
Values evaluate(const Polynomial& polynomial, const Points& points, const Options& options = {});

/// Keeps what an algorithm has prepared, for any number of calls from any number of threads.
class Evaluator {
 public:
  /// Chooses and prepares an algorithm for calls of about `expected_points` points. With "auto", a call of
  /// over eight times as many chooses and prepares again, for itself and for later ones of its size.
  explicit Evaluator(const Polynomial& polynomial, const Options& options = {}, std::size_t expected_points = 65536);
  /// Chooses the algorithm whose calls are fastest on these points, and prepares it for polynomials with the
  /// variables, the degrees and about the number of those in `like`, whose coefficients do not matter.
  Evaluator(const Points& points, const Polynomial& like, const Options& options = {});

  /// As evaluate(). The statistics give the time of the preparation, and the operations of this call alone.
  /// Throws InputError unless the evaluator was built from a polynomial.
  Values operator()(const Points& points) const;
  /// The same for one built from points. A polynomial of higher degree than `like`, or in other variables, is
  /// evaluated without what was prepared.
  Values operator()(const Polynomial& polynomial) const;

 private:
  friend struct Internals;
  struct Data;

  std::shared_ptr<const Data> data_;
};

struct AlgorithmInfo {
  /// What Options::algorithm takes.
  std::string name;
  std::string rings;
  std::string cost;
};

std::vector<AlgorithmInfo> algorithms();

}  // namespace mpeval

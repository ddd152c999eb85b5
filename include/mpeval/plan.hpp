#pragma once

#include "mpeval/options.hpp"
#include "mpeval/polynomial.hpp"

namespace mpeval {

/// What the cost model expects of one algorithm.
struct Prediction {
  std::string algorithm;
  /// Preparing and evaluating, without reading or writing.
  double seconds = 0;
  /// Working memory and the values, without the polynomials and the points.
  double bytes = 0;
  /// Why it does not apply or fit. If this is not empty, the numbers may be missing.
  std::string refusal;
  /// Whether "auto" takes it.
  bool chosen = false;
};

/// For each of algorithms(), on polynomials of this shape at so many scattered points. A dense shape may be of any
/// size, since nothing is built. With `streamed` it is for a StreamedProblem instead of evaluate(), and the memory
/// includes the points that are held at once.
std::vector<Prediction> predict(const Ring& ring, const RandomPolynomial& shape, std::uint64_t points,
                                const Options& options = {}, bool streamed = false);

}  // namespace mpeval

#include "api/arrays.hpp"
#include "engine/batching.hpp"
#include "engine/catalog.hpp"
#include "engine/planner.hpp"

namespace mpeval {

std::vector<Prediction> predict(const Ring& ring, const RandomPolynomial& shape, std::uint64_t points,
                                const Options& options, bool streamed) {
  const Settings settings = resolve(options);
  constexpr size_t most_polynomials = size_t{1} << 24;
  if (shape.polynomials > most_polynomials) throw LimitError("a prediction is limited to 2^24 polynomials");
  std::shared_ptr<const Support> support = bounding_support(shape);
  if (shape.terms) {
    const Polynomial sample = Polynomial::random(ring, {shape.degrees, shape.total_degree, shape.terms}, 1);
    support = Internals::core(sample).members[0].support;
  }
  if (support->size() == too_many) throw LimitError("these polynomials would have more terms than any memory holds");

  const Shape job{Internals::core(ring), {shape.polynomials, support}, points};
  const Estimator estimate_of = [&](const Algorithm& entry) {
    return streamed ? choose_batching(entry, job, settings).estimate : estimate_within_limit(entry, job, settings);
  };
  const Algorithm* best = fastest(estimate_of);
  std::vector<Prediction> predictions;
  for (const Algorithm& entry : catalog()) {
    const Estimate estimate = estimate_of(entry);
    predictions.push_back(
        {std::string(entry.name), estimate.seconds, estimate.bytes, estimate.refusal, &entry == best});
  }
  return predictions;
}

}  // namespace mpeval

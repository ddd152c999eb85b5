#include "api/arrays.hpp"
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

  const Planner planner{{Internals::core(ring), {shape.polynomials, support}, points}, settings, streamed};
  const std::optional<Schedule> best = planner.fastest();
  std::vector<Prediction> predictions;
  for (const Algorithm* entry : all_entries()) {
    const bool chosen = best && best->algorithm == entry;
    const auto [seconds, bytes, refusal] = (chosen ? *best : planner.schedule(*entry, true)).plan.estimate;
    predictions.push_back({std::string(entry->name), seconds, bytes, refusal, chosen});
  }
  return predictions;
}

}  // namespace mpeval

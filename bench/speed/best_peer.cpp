#include "bench/speed/best_peer.hpp"

#include <algorithm>
#include <chrono>

#include "api/internals.hpp"
#include "bench/harness/contenders.hpp"
#include "bench/peers/recipes.hpp"

namespace mpeval::bench {

#ifdef MPEVAL_HAVE_FLINT
namespace {

/// The least of three calls, or of fewer if they take long.
double least_seconds(const std::function<void()>& call) {
  double least = std::numeric_limits<double>::infinity(), total = 0;
  for (int round = 0; round < 3 && total < 8; ++round) {
    const auto start = std::chrono::steady_clock::now();
    call();
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    least = std::min(least, seconds);
    total += seconds;
  }
  return least;
}

PeerTime checked_time(std::string_view recipe, double seconds, const std::vector<Word>& theirs,
                      const std::vector<Word>& ours) {
  if (theirs.empty() || theirs.size() > ours.size() || !std::equal(theirs.begin(), theirs.end(), ours.begin())) {
    throw VerificationError(std::string(recipe) + " and the command give different values");
  }
  return {std::string(recipe), flint_release(), seconds / static_cast<double>(theirs.size())};
}

/// Whole batches of the recipe: one, or as many as should take half a second.
size_t points_to_time(const Algorithm& recipe, const Polynomials& polynomials, size_t most) {
  const auto seconds = [&](size_t count) { return recipe.plan(Shape::of(polynomials, count), {}).estimate.seconds; };
  size_t count = 1;
  while (count < most && seconds(2 * count) <= std::max(seconds(1), 0.5)) count *= 2;
  return std::min(count, most);
}

PeerTime time_recipe(const Algorithm& recipe, const Job& job, const std::vector<Word>& ours) {
  const Polynomial polynomial = job.polynomial();
  const Polynomials& polynomials = Internals::core(polynomial);
  const size_t count = points_to_time(recipe, polynomials, job.points);
  const Points points = job.first_points(count);
  const auto prepared = recipe.plan(Shape::of(polynomials, count), {}).prepare(polynomials);
  Table values(polynomials.ring, count, 1);
  const double seconds = least_seconds([&] { prepared->evaluate(Internals::core(points), values, 1); });
  std::vector<Word> theirs(count);
  values.cells.load(theirs.data(), 0, count);
  return checked_time(recipe.name, seconds, theirs, ours);
}

PeerTime time_grid(const Job& job, const std::vector<Word>& ours) {
  const auto recipe = flint_grid(Internals::core(job.polynomial()), job.nodes());
  std::vector<Word> theirs(job.values());
  const double seconds = least_seconds([&] { recipe(theirs); });
  return checked_time("flint-grid", seconds, theirs, ours);
}

}  // namespace

std::optional<PeerTime> best_peer(const JobFamily& family, const std::vector<std::uint64_t>& values) {
  if (family.job.is_grid()) return time_grid(family.job, values);
  std::optional<PeerTime> best;
  for (const Contender& peer : peers()) {
    if (std::ranges::count(family.peers, peer.algorithm.name) == 0) continue;
    const PeerTime time = time_recipe(peer.algorithm, family.job, values);
    if (!best || time.seconds_per_point < best->seconds_per_point) best = time;
  }
  return best;
}
#else
std::optional<PeerTime> best_peer(const JobFamily& /*family*/, const std::vector<std::uint64_t>& /*values*/) {
  return std::nullopt;
}
#endif

}  // namespace mpeval::bench

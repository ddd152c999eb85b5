#include "engine/far_terms.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/outline.hpp"
#include "engine/parts.hpp"

namespace mpeval {
namespace {

/// At most one term in so many is far.
constexpr double terms_per_far_term = 4;
/// Finding the far terms and copying the others takes about as long as preparing each term so many times.
constexpr double preparations_per_split = 6;
/// The tallies take a kilobyte per variable.
constexpr size_t most_variables = 4096;

/// The exponents of one variable, or the total degrees, by their length in bits.
class Tally {
 public:
  void add(std::uint64_t exponent) {
    Bucket& bucket = buckets_[std::bit_width(exponent)];
    ++bucket.count;
    bucket.largest = std::max(bucket.largest, exponent);
  }

  /// The least bound that leaves at most `most` exponents above it, by steps that each halve the range at least.
  std::uint64_t bound(double most) const {
    std::optional<std::uint64_t> result;
    double above = 0;
    for (size_t bits = buckets_.size(); bits-- > 0 && above <= most; above += buckets_[bits].count) {
      const auto& [count, largest] = buckets_[bits];
      if ((count > 0 || bits == 0) && (!result || largest < *result - *result / 2)) result = largest;
    }
    return result.value_or(0);
  }

 private:
  struct Bucket {
    size_t count = 0;
    std::uint64_t largest = 0;
  };
  std::array<Bucket, 65> buckets_;
};

/// The degrees within which nearly all the terms lie.
struct Bounds {
  std::vector<std::uint64_t> degrees;
  std::uint64_t total = 0;

  explicit Bounds(const Shape& shape) {
    std::vector<Tally> tallies(shape.variables());
    Tally totals;
    for (const auto& support : shape.supports) {
      support->for_each([&](size_t /*position*/, Monomial monomial) {
        for (const Power& power : monomial) tallies[power.variable].add(power.exponent);
        totals.add(total_degree(monomial));
      });
    }
    const double most = shape.terms() / terms_per_far_term / (shape.variables() + 1);
    for (const Tally& tally : tallies) degrees.push_back(tally.bound(most));
    total = totals.bound(most);
  }

  /// For a support, `powers` is its degrees.
  bool hold(Monomial powers, std::uint64_t total_degree) const {
    return total_degree <= total &&
           std::ranges::all_of(powers, [&](Power power) { return power.exponent <= degrees[power.variable]; });
  }
};

/// The near terms, and then the far ones.
std::array<Part, 2> split(const Polynomials& polynomials, const Bounds& bounds) {
  const RingSpec& ring = polynomials.ring;
  std::array<Part, 2> parts{Part{{ring}}, Part{{ring}}};
  for (size_t column = 0; column < polynomials.members.size(); ++column) {
    const Terms& terms = polynomials.members[column];
    const auto add = [&](Part& part, Terms member) {
      part.polynomials.members.push_back(std::move(member));
      part.columns.push_back(column);
    };
    if (bounds.hold(terms.support->highest_powers(), terms.support->total_degree())) {
      add(parts[0], terms);
      continue;
    }
    std::array<MonomialList, 2> monomials;
    std::array<std::vector<Word>, 2> words;
    terms.support->for_each([&](size_t position, Monomial monomial) {
      const size_t i = bounds.hold(monomial, total_degree(monomial)) ? 0 : 1;
      monomials[i].push_back(monomial);
      words[i].resize(words[i].size() + ring.width());
      terms.coefficients->load(&words[i][words[i].size() - ring.width()], position);
    });
    for (const size_t i : {0, 1}) {
      if (!words[i].empty())
        add(parts[i], Terms::collect(ring, polynomials.variables(), monomials[i], words[i].data()));
    }
  }
  return parts;
}

class NearAndFar final : public Prepared {
 public:
  NearAndFar(const std::array<Part, 2>& parts, const Schedule& near, const Schedule& far, Isa isa)
      : parts_(parts),
        near_(near.plan.prepare(parts[0].polynomials)),
        far_(far.plan.prepare(parts[1].polynomials)),
        far_algorithm_(far.algorithm->name),
        isa_(isa) {}

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    SumOfParts sum(parts_[0].polynomials.ring, isa_, points, values);
    Details details = sum.add(parts_[0], *near_, threads);
    sum.add(parts_[1], *far_, threads);
    details["far_terms"] = static_cast<std::uint64_t>(Shape::of(parts_[1].polynomials, 0).terms());
    details["far_terms_algorithm"] = std::string(far_algorithm_);
    return details;
  }

 private:
  std::array<Part, 2> parts_;
  std::unique_ptr<Prepared> near_;
  std::unique_ptr<Prepared> far_;
  std::string_view far_algorithm_;
  Isa isa_;
};

}  // namespace

Schedule with_far_terms_apart(Schedule whole, const Planner& planner, const Polynomials& polynomials) {
  const auto& [shape, settings, is_streamed, interpolated] = planner;
  const double splitting = preparations_per_split * shape.terms() * costs(settings.isa).prepared_term;
  // While they are sorted out, the terms are held as lists, which grow by doubling. Such a copy counts as input.
  const double list_bytes = 2 * shape.terms() *
                            (shape.ring.width() + 2.0 + 2 * std::min<double>(shape.variables(), shape.total_degree())) *
                            sizeof(Word);
  if (shape.grid != nullptr || settings.reuse == Reuse::points || whole.plan.estimate.seconds < 2 * splitting ||
      list_bytes > settings.memory_with_points || shape.variables() > most_variables || are_one_box(shape.supports)) {
    return whole;
  }
  const Bounds bounds(shape);
  if (bounds.degrees == shape.degrees() && bounds.total == shape.total_degree()) return whole;
  const std::array<Part, 2> parts = split(polynomials, bounds);
  if (parts[0].columns.empty() || parts[1].columns.empty()) return whole;

  Planner for_near = planner;
  for_near.shape.supports = Shape::of(parts[0].polynomials, 0).supports;
  // The rest is for the far terms, and for the values of a part beside their sum.
  for_near.settings.memory /= 2;
  std::optional<Schedule> near = for_near.fastest();
  if (!near || !near->plan.prepare) return whole;
  const size_t held = std::min(shape.points, saturating_multiply(near->batch_size, near->workers));
  Planner for_far{Shape::of(parts[1].polynomials, held), for_near.settings};
  for_far.settings.reuse = Reuse::polynomials;
  const std::optional<Schedule> far = for_far.fastest();
  if (!far || !far->plan.prepare || far->algorithm->batches.kind != Batches::any) return whole;

  Schedule apart = *near;
  const double values = static_cast<double>(shape.points) * (parts[0].columns.size() + parts[1].columns.size());
  Estimate& estimate = apart.plan.estimate;
  estimate.seconds += far->plan.estimate.seconds * shape.points / std::max<size_t>(held, 1) +
                      SumOfParts::seconds(shape.ring, settings.isa, values, {});
  estimate.bytes +=
      far->plan.estimate.bytes + static_cast<double>(held) * shape.supports.size() * shape.ring.element_bytes();
  apart.plan.prepare = [parts, near, far, isa = settings.isa](const Polynomials& /*whole*/) {
    return std::make_unique<NearAndFar>(parts, *near, *far, isa);
  };
  return estimate.bytes <= settings.memory && estimate.seconds < whole.plan.estimate.seconds ? apart : whole;
}

}  // namespace mpeval

#include "engine/panels.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "core/progress.hpp"
#include "engine/parts.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

/// Smaller panels would spend their time on being prepared.
constexpr double least_terms = 256;

/// A run of a job's polynomials, or a run of the terms of one.
class Panel {
 public:
  /// All of them. The shape must outlive the panel.
  explicit Panel(const Shape& job) : Panel(job, 0, job.supports.size()) {}

  double terms() const { return terms_; }
  Monomial factor() const { return factor_; }

  /// Requires two terms. A box is cut in its first variable, so that the upper half is a box times a power.
  std::array<Panel, 2> halves() const {
    if (members_ > 1)
      return {Panel(*job_, member_, members_ / 2), Panel(*job_, member_ + members_ / 2, members_ - members_ / 2)};
    Panel lower = *this;
    Panel upper = *this;
    lower.terms_ = terms_ / 2;
    if (support_->kind() != Support::Kind::sparse) {
      std::vector<std::uint64_t> degrees = support_->degrees();
      const auto first = std::ranges::find_if(degrees, [](std::uint64_t degree) { return degree != 0; });
      const std::uint64_t degree = *first;
      const std::uint64_t cut = degree - degree / 2;
      *first = cut - 1;
      lower.support_ = std::make_shared<Support>(Support::trimmed(degrees, support_->total_degree()));
      *first = degree - cut;
      upper.support_ = std::make_shared<Support>(Support::trimmed(degrees, support_->total_degree() - cut));
      const size_t variable = first - degrees.begin();
      if (factor_.empty() || factor_.back().variable != variable) upper.factor_.push_back({variable, 0});
      upper.factor_.back().exponent += cut;
      lower.terms_ = lower.support_->size();
    }
    upper.first_ += lower.terms_;
    upper.terms_ -= lower.terms_;
    return {std::move(lower), std::move(upper)};
  }

  Shape shape(size_t points) const {
    const auto first = job_->supports.begin() + member_;
    Shape own{job_->ring, {first, first + members_}, points};
    if (members_ > 1) return own;
    own.supports[0] = support_;
    if (terms_ < support_->size()) own.supports[0] = std::make_shared<Support>(support_->part(first_, terms_));
    return own;
  }

  /// `own` is its shape().
  Part part_of(const Polynomials& polynomials, const Shape& own) const {
    const auto first = polynomials.members.begin() + member_;
    Part part{{polynomials.ring, {first, first + members_}}, std::vector<size_t>(members_), factor_};
    std::iota(part.columns.begin(), part.columns.end(), member_);
    if (own.supports[0] != first->support) {
      part.polynomials.members[0] = {own.supports[0], first->coefficients->part(first_, terms_)};
    }
    return part;
  }

 private:
  Panel(const Shape& job, size_t member, size_t members)
      : job_(&job), member_(member), members_(members), support_(job.supports[member]) {
    for (size_t i = 0; i < members; ++i) terms_ += job.supports[member + i]->size();
  }

  const Shape* job_;
  size_t member_;
  size_t members_;
  /// With one member: the support of these terms without their factor, or the whole support if that is a list.
  std::shared_ptr<const Support> support_;
  std::vector<Power> factor_;
  size_t first_ = 0;
  size_t terms_ = 0;
};

/// The copy of a term's coefficient, and in a list that of its monomial.
double bytes_per_term(const Shape& shape) {
  double powers = 0;
  for (const auto& support : shape.supports) {
    if (support->kind() != Support::Kind::sparse) continue;
    powers = std::max(powers, 1 + std::min<double>(support->variables(), support->total_degree()));
  }
  return shape.ring.element_bytes() + powers * sizeof(Power);
}

class InPanels final : public Prepared {
 public:
  InPanels(const Algorithm& algorithm, const Polynomials& polynomials, double most_terms, const Settings& settings)
      : plan_(algorithm.plan),
        polynomials_(polynomials),
        shape_(Shape::of(polynomials, 0)),
        most_terms_(most_terms),
        settings_(settings) {}

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    SumOfParts sum(shape_.ring, settings_.isa, points, values);
    LoopProgress progress;
    const double terms = shape_.terms();
    double done = 0;
    std::uint64_t count = 0;
    Details details;
    for (std::vector<Panel> waiting{Panel(shape_)}; !waiting.empty();) {
      const Panel panel = std::move(waiting.back());
      waiting.pop_back();
      if (!add(sum, panel, points.rows, threads, details)) {
        for (Panel& half : panel.halves()) waiting.push_back(std::move(half));
        continue;
      }
      ++count;
      if (panel.terms() > 0) progress.advance((done += panel.terms()) / terms);
    }
    details["panels"] = count;
    return details;
  }

 private:
  /// Unless the panel must be halved. One may need more than the panel that was priced, as its terms are others.
  bool add(SumOfParts& sum, const Panel& panel, size_t points, unsigned threads, Details& details) const {
    if (panel.terms() > most_terms_) return false;
    const Shape own = panel.shape(points);
    const Plan plan = plan_(own, settings_);
    if (!plan.estimate.refusal.empty()) throw LimitError("a panel of the terms is refused: " + plan.estimate.refusal);
    if (plan.estimate.bytes > settings_.memory && panel.terms() > 1) return false;
    check_memory("a panel of the terms", plan.estimate.bytes, settings_.memory);
    const Part part = panel.part_of(polynomials_, own);
    details = sum.add(part, *plan.prepare(part.polynomials), threads);
    return true;
  }

  decltype(Algorithm::plan) plan_;
  Polynomials polynomials_;
  Shape shape_;
  double most_terms_;
  Settings settings_;
};

}  // namespace

Plan plan_in_panels(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  const double terms = shape.terms();
  if (terms <= least_terms || terms * shape.ring.element_bytes() > settings.memory_with_points) {
    return Plan::refused("the terms are too few or too many for panels");
  }
  const double term_bytes = bytes_per_term(shape);
  Plan result;
  for (Panel panel(shape); panel.terms() > least_terms;) {
    const auto [lower, upper] = panel.halves();
    panel = upper.terms() >= lower.terms() ? upper : lower;
    if (panel.terms() * term_bytes > settings.memory && panel.terms() > least_terms) continue;
    const Shape own = panel.shape(shape.points);
    const double copies = panel.terms() * term_bytes + own.value_bytes();
    Settings left = settings;
    left.reuse = Reuse::none;
    left.memory = std::max(0.0, std::min<double>(settings.memory, 0x1p63) - copies - shape.value_bytes());
    Estimate estimate = algorithm.plan(own, left).estimate;
    if (!estimate.refusal.empty()) return {estimate};
    // An algorithm that has to squeeze into its memory does better on smaller panels.
    const bool has_room = estimate.bytes <= left.memory / 2.0;
    estimate.seconds +=
        SumOfParts::seconds(shape.ring, settings.isa, 1.0 * shape.points * own.supports.size(), upper.factor());
    estimate.seconds *= terms / panel.terms();
    estimate.bytes += copies;
    const bool last_fits = result.prepare && result.estimate.bytes + shape.value_bytes() <= settings.memory;
    if (!last_fits || estimate.seconds < result.estimate.seconds) {
      // Panels of one depth differ in size by a little.
      const double most_terms = std::max(1.25 * panel.terms(), least_terms);
      result = {estimate,
                [=](const Polynomials& f) { return std::make_unique<InPanels>(algorithm, f, most_terms, left); }};
    }
    if (has_room) break;
  }
  return result;
}

}  // namespace mpeval

#include "engine/panels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "algebra/grids/index_set.hpp"
#include "core/progress.hpp"
#include "engine/parts.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

/// Smaller panels would spend their time on being prepared.
constexpr double least_terms = 256;
/// A panel that is a list of terms is made to be priced, and so must be quick to make.
constexpr double most_listed_terms = 1 << 17;
/// A list with more runs of like polynomials is priced as one.
constexpr size_t most_runs = 16;

/// A run of a job's polynomials, or a run of the terms of one.
class Panel {
 public:
  /// The shape must outlive the panel.
  Panel(const Shape& job, size_t member, size_t members)
      : job_(&job), member_(member), members_(members), support_(job.supports[member]) {
    for (size_t i = 0; i < members; ++i) terms_ += job.supports[member + i]->size();
  }

  double terms() const { return terms_; }
  Monomial factor() const { return factor_; }

  /// Whether it is a part of a support that has to be copied term by term.
  bool is_listed() const { return members_ == 1 && terms_ < support_->size(); }

  /// Whether it is one polynomial's, and has at most so many terms.
  bool is_within(double terms) const { return members_ == 1 && terms_ <= terms; }

  /// Requires two terms or two polynomials. A box is cut in its first variable, so that the upper half is a box times a
  /// power. So is a trimmed box, unless it has so many variables that few terms have the first.
  std::array<Panel, 2> halves() const {
    if (members_ > 1)
      return {Panel(*job_, member_, members_ / 2), Panel(*job_, member_ + members_ / 2, members_ - members_ / 2)};
    Panel lower = *this;
    Panel upper = *this;
    lower.terms_ = terms_ / 2;
    upper.skipped_ += lower.terms_;
    if (support_->kind() != Support::Kind::sparse && !is_listed()) {
      const auto [variable, degree] = support_->highest_powers().front();
      const std::uint64_t cut = degree - degree / 2;
      std::vector<std::uint64_t> degrees = support_->degrees();
      degrees[variable] = degree - cut;
      auto above = std::make_shared<Support>(Support::trimmed(degrees, support_->total_degree() - cut));
      if (above->size() >= terms_ / 8) {
        degrees[variable] = cut - 1;
        lower.support_ = std::make_shared<Support>(Support::trimmed(degrees, support_->total_degree()));
        lower.terms_ = lower.support_->size();
        upper.support_ = std::move(above);
        upper.skipped_ = 0;
        if (factor_.empty() || factor_.back().variable != variable) upper.factor_.push_back({variable, 0});
        upper.factor_.back().exponent += cut;
      }
    }
    upper.first_ += lower.terms_;
    upper.terms_ -= lower.terms_;
    return {std::move(lower), std::move(upper)};
  }

  Shape shape(size_t points) const {
    const auto first = job_->supports.begin() + member_;
    Shape own{job_->ring, {first, first + members_}, points};
    if (members_ == 1) own.supports[0] = is_listed() ? listed_support() : support_;
    return own;
  }

  /// Beside the algorithm's own memory: the values, and the copies of a part of a polynomial.
  double bytes(size_t points) const {
    const double element = job_->ring.element_bytes();
    const double powers = is_listed() ? 1 + std::min<double>(support_->variables(), support_->total_degree()) : 0;
    const bool is_whole = members_ > 1 || terms_ == job_->supports[member_]->size();
    return static_cast<double>(points) * members_ * element +
           (is_whole ? 0 : terms_ * (element + powers * sizeof(Power)));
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
  std::shared_ptr<const Support> listed_support() const {
    MonomialList monomials;
    const bool is_list = support_->kind() == Support::Kind::sparse;
    support_->for_each(is_list ? std::vector<Power>() : IndexSet(*support_).at(skipped_), skipped_, terms_,
                       [&](size_t /*position*/, Monomial monomial) { monomials.push_back(monomial); });
    return std::make_shared<Support>(Support::sparse(support_->variables(), std::move(monomials)));
  }

  const Shape* job_;
  size_t member_;
  size_t members_;
  /// With one member: a support that has these terms, without their factor, after `skipped_` others.
  std::shared_ptr<const Support> support_;
  size_t skipped_ = 0;
  std::vector<Power> factor_;
  /// The place of the first among the polynomial's coefficients.
  size_t first_ = 0;
  size_t terms_ = 0;
};

/// Neighbouring polynomials of about one size and degree, so that one panel can be priced for all of theirs.
struct Run {
  size_t member;
  size_t members;
  /// Larger panels are halved.
  double most_terms = HUGE_VAL;
};

std::vector<Run> find_runs(const Shape& shape) {
  const auto is_near = [](double a, double b) { return a <= 4 * b + 4 && b <= 4 * a + 4; };
  std::vector<Run> runs{{0, 0}};
  for (size_t i = 0; i < shape.supports.size(); ++i, ++runs.back().members) {
    const Support& first = *shape.supports[runs.back().member];
    const Support& own = *shape.supports[i];
    if (!is_near(first.size(), own.size()) || !is_near(first.total_degree(), own.total_degree()))
      runs.push_back({i, 0});
    if (runs.size() > most_runs) return {{0, shape.supports.size()}};
  }
  return runs;
}

/// What the algorithm may use on a panel, while the job's values are held.
Settings settings_for(const Panel& panel, const Shape& job, size_t points, Settings settings) {
  const double held =
      static_cast<double>(points) * job.supports.size() * job.ring.element_bytes() + panel.bytes(points);
  settings.memory = std::max(0.0, std::min<double>(settings.memory, 0x1p63) - held);
  settings.reuse = Reuse::none;
  return settings;
}

/// Halves a run until its panels fit, and sets its most_terms.
Estimate price(Run& run, const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  Panel panel(shape, run.member, run.members);
  const double terms = panel.terms();
  std::optional<Estimate> best;
  for (double most_terms = HUGE_VAL;;) {
    const Settings left = settings_for(panel, shape, shape.points, settings);
    const bool is_least = panel.is_within(least_terms);
    if (is_least || (left.memory > 0 && (!panel.is_listed() || panel.terms() <= most_listed_terms))) {
      const Shape own = panel.shape(shape.points);
      Estimate estimate = algorithm.plan(own, left).estimate;
      if (!estimate.refusal.empty()) return best.value_or(estimate);
      const bool fits = estimate.bytes <= left.memory;
      // An algorithm that has to squeeze into its memory may do better on smaller panels.
      const bool is_last = is_least || estimate.bytes <= left.memory / 2.0;
      estimate.seconds +=
          SumOfParts::seconds(shape.ring, settings.isa, 1.0 * shape.points * own.supports.size(), panel.factor());
      estimate.seconds *= std::max(terms, 1.0) / std::max(panel.terms(), 1.0);
      estimate.bytes += panel.bytes(shape.points);
      if (best ? fits && estimate.seconds < best->seconds : fits || is_last) {
        best = estimate;
        run.most_terms = most_terms;
      }
      if (is_last) return *best;
    }
    const auto [lower, upper] = panel.halves();
    const double before = panel.terms();
    panel = upper.terms() >= lower.terms() ? upper : lower;
    // Panels of one depth differ in size by a little.
    most_terms = std::min(1.25 * panel.terms(), std::max(before - 1, panel.terms()));
  }
}

class InPanels final : public Prepared {
 public:
  InPanels(const Algorithm& algorithm, const Polynomials& polynomials, std::vector<Run> runs, const Settings& settings)
      : plan_(algorithm.plan),
        polynomials_(polynomials),
        shape_(Shape::of(polynomials, 0)),
        runs_(std::move(runs)),
        settings_(settings) {}

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    SumOfParts sum(shape_.ring, settings_.isa, points, values);
    LoopProgress progress;
    const double terms = shape_.terms();
    double done = 0;
    std::uint64_t count = 0;
    Details details;
    for (const Run& run : runs_) {
      for (std::vector<Panel> waiting{Panel(shape_, run.member, run.members)}; !waiting.empty();) {
        const Panel panel = std::move(waiting.back());
        waiting.pop_back();
        if (panel.terms() > std::max(run.most_terms, 1.0) || !add(sum, panel, points.rows, threads, details)) {
          for (Panel& half : panel.halves()) waiting.push_back(std::move(half));
          continue;
        }
        ++count;
        if (panel.terms() > 0) progress.advance((done += panel.terms()) / terms);
      }
    }
    details["panels"] = count;
    return details;
  }

 private:
  /// Unless the panel must be halved. One may need more than the panel that was priced, as its terms are others.
  bool add(SumOfParts& sum, const Panel& panel, size_t points, unsigned threads, Details& details) const {
    const Settings left = settings_for(panel, shape_, points, settings_);
    const Shape own = panel.shape(points);
    const Plan plan = plan_(own, left);
    if (!plan.estimate.refusal.empty()) throw LimitError("a panel of the terms is refused: " + plan.estimate.refusal);
    if (plan.estimate.bytes > left.memory && !panel.is_within(1)) return false;
    check_memory("a panel of the terms, beside the values,", plan.estimate.bytes, left.memory);
    const Part part = panel.part_of(polynomials_, own);
    details = sum.add(part, *plan.prepare(part.polynomials), threads);
    return true;
  }

  decltype(Algorithm::plan) plan_;
  Polynomials polynomials_;
  Shape shape_;
  std::vector<Run> runs_;
  Settings settings_;
};

}  // namespace

bool has_unlike_polynomials(const Shape& shape) { return find_runs(shape).size() > 1; }

Plan plan_in_panels(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  if (shape.terms() * shape.ring.element_bytes() > settings.memory_with_points)
    return Plan::refused("the polynomials would not fit in memory");
  std::vector<Run> runs = find_runs(shape);
  Estimate total;
  for (Run& run : runs) {
    const Estimate estimate = price(run, algorithm, shape, settings);
    if (!estimate.refusal.empty()) return {estimate};
    total.seconds += estimate.seconds;
    total.bytes = std::max(total.bytes, estimate.bytes);
  }
  return {total, [=](const Polynomials& f) { return std::make_unique<InPanels>(algorithm, f, runs, settings); }};
}

}  // namespace mpeval

#include "algorithms/amortized/amortized.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "algorithms/amortized/cost.hpp"
#include "algorithms/amortized/tree.hpp"
#include "core/hash.hpp"
#include "core/phases.hpp"
#include "system/parallel.hpp"

namespace mpeval::amortized {
namespace {

/// The coefficients of the powers of a variable, the highest first. That of its power 0 is always there.
using Slices = std::map<std::uint64_t, NumberedTerms, std::greater<>>;

/// With a variable that the polynomial does not have, it is its own only slice.
Slices expand(const Terms& terms, size_t variable, Dictionary& dictionary) {
  const size_t width = terms.coefficients->width();
  Slices slices{{0, {}}};
  terms.support->for_each([&](size_t position, Monomial monomial) {
    const bool occurs = !monomial.empty() && monomial.back().variable == variable;
    NumberedTerms& slice = slices[occurs ? monomial.back().exponent : 0];
    slice.monomials.push_back(dictionary.number(monomial.first(monomial.size() - (occurs ? 1 : 0))));
    slice.coefficients.resize(slice.coefficients.size() + width);
    terms.coefficients->load(&slice.coefficients[slice.coefficients.size() - width], position);
  });
  return slices;
}

/// Trees on consecutive runs of the points, which must outlive it.
class PointTrees final : public PreparedPoints {
 public:
  PointTrees(const Table& points, const RingSpec& ring, Layout layout, const Settings& settings)
      : field_(make_arithmetic(ring, settings.isa)), settings_(settings), layout_(std::move(layout)) {
    for (size_t i = 0, first = 0; i < layout_.trees; ++i) {
      const size_t count = (points.rows - first) / (layout_.trees - i);
      trees_.push_back(std::make_unique<Tree>(field_, PointRange{&points, first, count}, layout_.levels));
      first += count;
    }
  }

  /// Computes the members of the bases that polynomials on these supports need, by sending one down for each.
  void precompute(const Shape& shape) const {
    Polynomials probes{shape.ring, {}};
    std::vector<Word> element(field_->width());
    for (const auto& support : shape.supports) {
      if (!probes.members.empty() && *support == *probes.members.back().support) continue;
      ElementArray coefficients(shape.ring, support->size());
      for (size_t i = 0; i < support->size(); ++i) {
        field_->element_at(element.data(), 1 + scramble(i) % (field_->size() - 1));
        coefficients.store(element.data(), i);
      }
      probes.members.emplace_back(support, std::move(coefficients));
    }
    Table values(shape.ring, shape.points, probes.members.size());
    evaluate(probes, values);
  }

  Details evaluate(const Polynomials& polynomials, Table& values) const override {
    const size_t descents = trees_.size() * values.columns;
    const unsigned threads_each = std::max<size_t>(settings_.threads / std::max<size_t>(descents, 1), 1);
    std::mutex mutex;
    Sizes sizes;
    run_parallel(settings_.threads, descents, [&](Tasks& tasks) {
      Reducer reducer(field_, static_cast<double>(settings_.memory) / settings_.threads);
      Sizes own;
      while (const auto task = tasks.next()) {
        const size_t polynomial = *task / trees_.size();
        const Tree& tree = *trees_[*task % trees_.size()];
        const std::vector<Word> column = evaluate_on(tree, polynomials.members[polynomial], reducer, threads_each, own);
        values.store_column(column.data(), polynomial, tree.points().first, tree.points().count);
      }
      const std::lock_guard lock(mutex);
      sizes.add(own);
    });
    return {{"trees", trees_.size()},
            {"depth", layout_.levels},
            {"remainder_terms", sizes.remainder_terms},
            {"largest_remainder", sizes.largest_remainder}};
  }

 private:
  /// Section 3.7: each slice goes down the tree, and Horner's rule in the last variable joins their values.
  std::vector<Word> evaluate_on(const Tree& tree, const Terms& terms, Reducer& reducer, unsigned threads,
                                Sizes& sizes) const {
    const Phase phase("slices");
    const PointRange& points = tree.points();
    const size_t last = points.table->columns - (layout_.sliced ? 1 : 0);
    const Slices slices = expand(terms, last, reducer.dictionary());
    const std::vector<Word> z = layout_.sliced ? points.coordinates(last) : std::vector<Word>();
    std::vector<Word> sums(points.count * field_->width());
    std::vector<Word> values(sums.size());
    std::uint64_t power = slices.begin()->first;
    for (const auto& [exponent, slice] : slices) {
      for (; power > exponent; --power) field_->multiply(sums.data(), sums.data(), z.data(), points.count);
      sizes.add(tree.evaluate(values.data(), slice, reducer, threads));
      field_->add(sums.data(), sums.data(), values.data(), points.count);
    }
    return sums;
  }

  SharedArithmetic field_;
  Settings settings_;
  Layout layout_;
  std::vector<std::unique_ptr<const Tree>> trees_;
};

/// Nothing can be prepared from the polynomials.
Plan plan(const Shape& shape, const Settings& settings) {
  const Layout layout = choose_layout(shape, settings);
  return {.estimate = layout.estimate,
          .prepare_points = [=, like = Shape{shape.ring, shape.supports, shape.points}](const Table& points) {
            auto trees = std::make_unique<PointTrees>(points, like.ring, layout, settings);
            trees->precompute(like);
            return trees;
          }};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "amortized",
          .rings = "every field",
          .cost = "a power of log N operations per point for about N terms, after heavy work on the N points",
          .plan = plan,
          .batches = {Batches::one},
          .options = {.depth = true, .one_off = true},
          .phases = {"bases", "divisions", "leaves", "slices"}};
}

}  // namespace mpeval::amortized

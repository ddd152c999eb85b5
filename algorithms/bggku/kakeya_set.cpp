#include "algorithms/bggku/kakeya_set.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "algebra/multimodular/lookup.hpp"
#include "algorithms/bggku/curves.hpp"
#include "core/phases.hpp"

namespace mpeval::bggku {
namespace {

using namespace multimodular;

/// Continues rows of `period` entries, one for each t, so that `lanes` of them follow any start.
std::vector<Word> repeat_rows(const std::vector<Word>& rows, size_t period) {
  std::vector<Word> longer;
  longer.reserve(rows.size() / period * (period + lanes));
  for (size_t first = 0; first < rows.size(); first += period) {
    longer.insert(longer.end(), &rows[first], &rows[first] + period);
    for (size_t i = 0; i < lanes; ++i) longer.push_back(longer[longer.size() - period]);
  }
  return longer;
}

/// The terms of each total degree, as cells of the box.
std::vector<std::vector<size_t>> cells_by_degree(const Extent& extent) {
  std::vector<std::vector<size_t>> cells(extent.total_degree + 1);
  Support::box(extent.degrees).for_each([&](size_t cell, Monomial monomial) {
    if (total_degree(monomial) < cells.size()) cells[total_degree(monomial)].push_back(cell);
  });
  return cells;
}

/// A box with only those cells of f, unless they are all zero.
std::optional<ElementArray> restrict_to(const Box& f, const std::vector<size_t>& cells) {
  std::optional<ElementArray> part;
  std::vector<Word> row(f.polynomials());
  for (const size_t cell : cells) {
    f.coefficients.cells.load(row.data(), cell * row.size(), row.size());
    if (std::ranges::max(row) == 0) continue;
    if (!part) part = ElementArray::zeros(f.ring, f.coefficients.cells.size());
    part->store(row.data(), cell * row.size(), row.size());
  }
  return part;
}

class OnKakeyaSet final : public Stage {
 public:
  OnKakeyaSet(const Box& f, Word b, const Context& context)
      : ring_(f.ring),
        field_(context.arithmetic(ring_)),
        threads_(context.settings.threads),
        polynomials_(f.polynomials()),
        period_(ring_.characteristic[0] - 1),
        curves_(period_ + 1, b, f.extent.total_degree),
        terms_(curves_.multiplicity(f.extent.total_degree)) {
    for (Word t = 1; t <= period_; ++t) scales_.push_back(curves_.scale(t));
    scales_ = repeat_rows(scales_, period_);
    const std::vector<std::vector<size_t>> cells = cells_by_degree(f.extent);
    for (size_t degree = 0; degree < cells.size(); ++degree) {
      const std::optional<ElementArray> part = restrict_to(f, cells[degree]);
      has_zero_components_ = has_zero_components_ || !part;
      if (!part) continue;
      const size_t multiplicity = curves_.multiplicity(degree);
      components_.push_back(
          {multiplicity, TaylorSum(f.extent.degrees, multiplicity),
           DerivativeTable(field_, *part, {f.extent.degrees, multiplicity, polynomials_}, curves_.nodes(), threads_),
           repeat_rows(curves_.weights(degree), period_)});
    }
  }

  Table evaluate(const Table& points, Counts& counts) const override {
    const Phase phase("restrictions");
    report(counts);
    Table values(ring_, points.rows, polynomials_);
    for_batches(points.rows, ceil_divide(8 * lanes, period_), threads_, [&]() -> BatchWork {
      return [&, scratch = make_scratch(points.columns)](size_t first, size_t count) mutable {
        std::vector<Word> shifts(count * points.columns);
        points.cells.load(shifts.data(), first * points.columns, shifts.size());
        for (Word& coordinate : shifts) coordinate = curves_.shift(coordinate);
        std::vector<Word> sums(count * polynomials_);
        for (size_t lane = 0; lane < count * period_; lane += lanes) {
          const size_t n = std::min(lanes, count * period_ - lane);
          expand_curves(scratch, shifts.data(), points.columns, lane, n);
          weigh_restrictions(scratch, lane % period_, n);
          add_lanes(sums.data(), scratch.shares.data(), lane, n);
        }
        for (Word& sum : sums) sum %= period_ + 1;
        values.cells.store(sums.data(), first * polynomials_, sums.size());
      };
    });
    return values;
  }

 private:
  struct Component {
    size_t multiplicity;
    TaylorSum sum;
    DerivativeTable table;
    std::vector<Word> weights;
  };

  /// Rows with an entry per lane.
  struct Scratch {
    /// G(t + Z) / t^(u + 1), as TaylorSum::expand() takes it, and the cell of the grid that is its constant term.
    std::vector<Word> curve;
    std::vector<Word> cells;
    std::vector<Word> derivatives;
    std::vector<Word> series;
    /// What the lane adds to each polynomial's value.
    std::vector<Word> shares;
  };

  void report(Counts& counts) const {
    for (const Component& component : components_) {
      counts.add_table(component.table.cells() * component.table.entries());
    }
    if (has_zero_components_) counts.add_step("components", false);
    if (components_.empty()) return;
    counts.add_step("components", true);
    counts.add_step("curves", !curves_.are_points());
    counts.add_step("derivatives", components_.back().multiplicity > 1);
  }

  Scratch make_scratch(size_t variables) const {
    const auto rows = [](size_t count) { return std::vector<Word>(count * lanes); };
    return {rows(terms_ * variables), rows(1), rows(components_.empty() ? 0 : components_.back().table.entries()),
            rows(terms_ * terms_), rows(polynomials_)};
  }

  /// Cuts n lanes into runs of one point each: visit(point, first t, first of the n, length).
  template <class Visit>
  void for_runs(size_t lane, size_t n, Visit visit) const {
    for (size_t i = 0, point = lane / period_, t = lane % period_ + 1; i < n; ++point, t = 1) {
      const size_t length = std::min(n - i, period_ + 1 - t);
      visit(point, t, i, length);
      i += length;
    }
  }

  void expand_curves(Scratch& scratch, const Word* shifts, size_t variables, size_t lane, size_t n) const {
    const Phase phase("curves");
    for (size_t j = 0; j < terms_; ++j) {
      for (size_t v = 0; v < variables; ++v) {
        Word* row = &scratch.curve[(j * variables + v) * n];
        for_runs(lane, n, [&](size_t point, size_t t, size_t i, size_t length) {
          const Word* powers = curves_.powers(j) + t;
          field_->subtract(row + i, powers + shifts[point * variables + v], powers, length);
        });
        field_->multiply(row, row, &scales_[lane % period_], n);
      }
    }
    std::ranges::fill(scratch.cells, 0);
    const size_t nodes = curves_.nodes().size();
    for (size_t v = 0; v < variables; ++v) {
      for (size_t i = 0; i < n; ++i)
        scratch.cells[i] = scratch.cells[i] * nodes + curves_.place(scratch.curve[v * n + i]);
    }
  }

  /// Expands each component along the curves, and applies its weights, which start at entry `start`.
  void weigh_restrictions(Scratch& scratch, size_t start, size_t n) const {
    std::ranges::fill(scratch.shares, 0);
    for (const Component& component : components_) {
      component.table.read(scratch.derivatives.data(), {scratch.cells.data(), n});
      for (size_t column = 0; column < polynomials_; ++column) {
        component.sum.expand(*field_, scratch.series.data(), &scratch.derivatives[column * n], polynomials_,
                             scratch.curve.data(), n);
        Word* share = &scratch.shares[column * n];
        for (size_t j = 0; j < component.multiplicity; ++j) {
          field_->multiply_add(share, &scratch.series[j * n], each(&component.weights[j * (period_ + lanes) + start]),
                               each(share), n);
        }
      }
    }
  }

  /// A sum stays below q^2, so it is reduced once.
  void add_lanes(Word* sums, const Word* shares, size_t lane, size_t n) const {
    operation_count += n * polynomials_;
    for_runs(lane, n, [&](size_t point, size_t /*t*/, size_t i, size_t length) {
      for (size_t column = 0; column < polynomials_; ++column) {
        const Word* run = shares + column * n + i;
        Word& sum = sums[point * polynomials_ + column];
        sum = std::accumulate(run, run + length, sum);
      }
    });
  }

  RingSpec ring_;
  SharedArithmetic field_;
  unsigned threads_;
  size_t polynomials_;
  /// q - 1.
  Word period_;
  Curves curves_;
  /// The largest multiplicity.
  size_t terms_;
  std::vector<Word> scales_;
  /// By increasing degree.
  std::vector<Component> components_;
  bool has_zero_components_ = false;
};

}  // namespace

OwnedStage on_kakeya_set(const Box& f, Word b, const Context& context) {
  return std::make_unique<OnKakeyaSet>(f, b, context);
}

}  // namespace mpeval::bggku

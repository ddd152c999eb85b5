#include "algorithms/trimmed/outer_terms.hpp"

#include <algorithm>
#include <map>

#include "algebra/grids/columns.hpp"
#include "algorithms/trimmed/conversions.hpp"
#include "algorithms/trimmed/cost.hpp"
#include "algorithms/trimmed/factors.hpp"
#include "core/phases.hpp"

namespace mpeval::trimmed {
namespace {

struct Precedes {
  bool operator()(Monomial a, Monomial b) const { return precedes(a, b); }
};

/// Its last terms are those that have its first variable.
using SparsePolynomial = std::map<Monomial, ElementList, Precedes>;

/// Lines 2 to 6 of Algorithm 1 on sparse polynomials, with a column of U for each exponent that occurs.
class Expansion {
 public:
  Expansion(const SharedArithmetic& ring, const std::vector<OuterTerms>& outer_terms, const GridSpec& grid,
            const IndexSet& indices, Table& table)
      : ring_(*ring), indices_(indices), table_(table), columns_(grid.nodes.size()) {
    for (const OuterTerms& terms : outer_terms) {
      for (size_t i = 0; i < terms.monomials.size(); ++i) {
        for (const auto& [variable, exponent] : terms.monomials[i]) columns_[variable].try_emplace(exponent);
      }
    }
    for (size_t v = 0; v < columns_.size(); ++v) find_columns(ring, columns_[v], grid.nodes[v]);
  }

  /// Adds f times the Newton polynomial that prefix_ names, whose variables come before all of f's.
  void add(SparsePolynomial f, size_t polynomial) {
    // The call for Q_0 is the loop's next round, so the depth is the number of an index's variables.
    while (!f.empty() && !f.rbegin()->first.empty()) {
      const auto [v, degree] = f.rbegin()->first[0];
      const size_t length = line_length(v, degree);
      const SparsePolynomial lines = take_variable(f, v, length);
      for (size_t j = 1; j < length; ++j) {
        SparsePolynomial q;
        add_entries(q, lines, j);
        prefix_.push_back({v, j});
        add(std::move(q), polynomial);
        prefix_.pop_back();
      }
      add_entries(f, lines, 0);
    }
    if (f.empty()) return;
    ElementList sum(ring_.width());
    const size_t row = indices_.position(prefix_);
    table_.load_column(sum.data(), polynomial, row, 1);
    ring_.add(sum.data(), sum.data(), f.begin()->second.data(), 1);
    table_.store_column(sum.data(), polynomial, row, 1);
  }

 private:
  static void find_columns(const SharedArithmetic& ring, std::map<std::uint64_t, ElementList>& columns,
                           const ElementList& nodes) {
    if (columns.empty()) return;
    std::uint64_t reached = 0;
    ElementList power = newton_power(*ring, nodes, 0);
    for (auto& [exponent, column] : columns) {
      const Powering powering = choose_powering(*ring, exponent, nodes.size() / ring->width());
      if (exponent - reached > powering.steps) {
        power = powering.is_conversion ? converted_power(ring, nodes, exponent) : newton_power(*ring, nodes, exponent);
        reached = exponent;
      }
      for (; reached < exponent; ++reached) power = times_x(*ring, nodes, power);
      column = power;
    }
  }

  /// The points of the set from prefix_ along v, up to the degree.
  size_t line_length(size_t v, std::uint64_t degree) {
    prefix_.push_back({v, 1});
    while (prefix_.back().exponent <= degree && indices_.position(prefix_) != IndexSet::absent)
      ++prefix_.back().exponent;
    const size_t length = prefix_.back().exponent;
    prefix_.pop_back();
    return length;
  }

  /// Removes the terms with v, and returns for each of their cofactors its coefficients in Q_0, Q_1, ...
  SparsePolynomial take_variable(SparsePolynomial& f, size_t v, size_t length) const {
    SparsePolynomial lines;
    while (!f.empty() && !f.rbegin()->first.empty() && f.rbegin()->first[0].variable == v) {
      const auto term = f.extract(std::prev(f.end()));
      ElementList& line = lines.try_emplace(term.key().subspan(1), length * ring_.width()).first->second;
      ring_.multiply_add(line.data(), columns_[v].at(term.key()[0].exponent).data(), single(term.mapped().data()),
                         each(line.data()), length);
    }
    return lines;
  }

  void add_entries(SparsePolynomial& q, const SparsePolynomial& lines, size_t j) const {
    for (const auto& [cofactor, line] : lines) {
      const Word* entry = &line[j * ring_.width()];
      if (ring_.is_zero(entry)) continue;
      ElementList& sum = q.try_emplace(q.end(), cofactor, ring_.width())->second;
      ring_.add(sum.data(), sum.data(), entry, 1);
    }
  }

  const Arithmetic& ring_;
  const IndexSet& indices_;
  Table& table_;
  std::vector<std::map<std::uint64_t, ElementList>> columns_;
  std::vector<Power> prefix_;
};

}  // namespace

SeparatedTerms separate_terms(const Polynomials& polynomials, const IndexSet& indices) {
  const size_t columns = polynomials.members.size();
  const auto is_aligned = [&](const Terms& terms) { return *terms.support == indices.support(); };
  if (std::ranges::all_of(polynomials.members, is_aligned)) return {side_by_side(polynomials), {}};

  SeparatedTerms result{{}, std::vector<OuterTerms>(columns)};
  result.table.rows = indices.support().size();
  result.table.columns = columns;
  result.table.cells = ElementArray::zeros(polynomials.ring, result.table.rows * columns);
  ElementList coefficient(polynomials.ring.width());
  for (size_t column = 0; column < columns; ++column) {
    const Terms& terms = polynomials.members[column];
    OuterTerms& outer = result.outer_terms[column];
    terms.support->for_each([&](size_t position, Monomial monomial) {
      terms.coefficients->load(coefficient.data(), position);
      if (const size_t row = indices.position(monomial); row != IndexSet::absent) {
        result.table.store_column(coefficient.data(), column, row, 1);
      } else if (std::ranges::max(coefficient) != 0) {
        outer.monomials.push_back(monomial);
        outer.coefficients.insert(outer.coefficients.end(), coefficient.begin(), coefficient.end());
      }
    });
  }
  return result;
}

void add_in_newton_basis(const SharedArithmetic& ring, const std::vector<OuterTerms>& outer_terms, const GridSpec& grid,
                         const IndexSet& indices, Table& table) {
  const Phase phase("outer_terms");
  Expansion expansion(ring, outer_terms, grid, indices, table);
  for (size_t polynomial = 0; polynomial < outer_terms.size(); ++polynomial) {
    const auto& [monomials, coefficients] = outer_terms[polynomial];
    SparsePolynomial f;
    for (size_t i = 0; i < monomials.size(); ++i) {
      const Word* coefficient = &coefficients[i * ring->width()];
      f.try_emplace(f.end(), monomials[i], coefficient, coefficient + ring->width());
    }
    expansion.add(std::move(f), polynomial);
  }
}

}  // namespace mpeval::trimmed

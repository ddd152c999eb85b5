#include "algorithms/amortized/basis.hpp"

#include <algorithm>
#include <utility>

#include "algorithms/amortized/popov.hpp"
#include "core/phases.hpp"

namespace mpeval::amortized {
namespace {

/// The monomials in y_2, ..., y_k up to a degree, with y_k most significant, as the columns of a kernel over K[y_1].
struct Columns {
  KernelProblem problem;
  /// k for each column, the first of them 0.
  std::vector<std::uint32_t> exponents;

  Columns(const Arithmetic& field, const PointRange& points, const Weight& weight, std::uint64_t most_degree)
      : problem{points.coordinates(weight.variables[0]), {}, {0}}, exponents(weight.size()) {
    const size_t k = weight.size();
    const size_t row = problem.nodes.size();
    problem.values.resize(row);
    field.fill(problem.values.data(), field.one(), points.count);
    // Each new variable's multiples follow all that came before, in the order of the monomials that they multiply.
    for (size_t i = 1; i < k; ++i) {
      const std::vector<Word> y = points.coordinates(weight.variables[i]);
      for (size_t j = 0; j < problem.shifts.size(); ++j) {
        const std::uint64_t shift = problem.shifts[j] + weight.factors[i];
        if (shift > most_degree) continue;
        const size_t next = problem.shifts.size();
        problem.shifts.push_back(shift);
        exponents.resize((next + 1) * k);
        std::copy_n(&exponents[j * k], k, &exponents[next * k]);
        ++exponents[next * k + i];
        problem.values.resize((next + 1) * row);
        field.multiply(&problem.values[next * row], &problem.values[j * row], y.data(), points.count);
      }
    }
  }
};

}  // namespace

std::vector<Word> PointRange::coordinates(size_t variable) const {
  std::vector<Word> words(count * table->cells.width());
  table->load_column(words.data(), variable, first, count);
  return words;
}

WeightedTerms simplest_polynomial(const SharedArithmetic& field, const PointRange& points, const Weight& weight) {
  const Phase phase("bases");
  // More monomials than points have a linear dependency.
  const std::vector<std::uint64_t> counts = weight.monomial_counts(points.count);
  const std::uint64_t most_degree = std::ranges::upper_bound(counts, points.count) - counts.begin();
  Columns columns(*field, points, weight, most_degree);
  const std::vector<std::uint64_t> shifts = columns.problem.shifts;
  const KernelBasis basis = shifted_popov_kernel(field, std::move(columns.problem), {most_degree});
  const size_t least = std::ranges::min_element(basis.degrees) - basis.degrees.begin();

  WeightedTerms terms;
  const auto add_term = [&](size_t power, size_t column) {
    const Word* coefficient = &basis.matrix.words[basis.matrix.position(power, least, column) * field->width()];
    if (field->is_zero(coefficient)) return;
    terms.coefficients.insert(terms.coefficients.end(), coefficient, coefficient + field->width());
    const std::uint32_t* exponents = &columns.exponents[column * weight.size()];
    terms.exponents.push_back(power);
    terms.exponents.insert(terms.exponents.end(), exponents + 1, exponents + weight.size());
  };
  const size_t pivot = basis.pivots[least];
  const size_t leading_power = basis.degrees[least] - shifts[pivot];
  add_term(leading_power, pivot);
  for (size_t power = 0; power < basis.matrix.length; ++power) {
    for (size_t column = 0; column < basis.matrix.columns; ++column) {
      if (power != leading_power || column != pivot) add_term(power, column);
    }
  }
  return terms;
}

HeterogeneousBasis::HeterogeneousBasis(const SharedArithmetic& field, const PointRange& points, const Scope& scope) {
  for (const size_t variable : scope.variables) add(field, points, scope, {{variable}, {1}});
}

void HeterogeneousBasis::add(const SharedArithmetic& field, const PointRange& points, const Scope& scope,
                             const Weight& weight) {
  const bool is_full = weight.size() >= scope.together;
  if (is_full && !weight.is_admissible()) return;
  const WeightedTerms& member = members_[weight] = simplest_polynomial(field, points, weight);
  if (is_full) return;
  const std::uint64_t degree = weight.degree(member.exponents.data());
  for (const size_t variable : scope.variables) {
    if (std::ranges::count(weight.variables, variable) != 0) continue;
    Weight longer = weight;
    longer.variables.push_back(variable);
    longer.factors.push_back(weight.factors.back() * (variable < weight.variables.back() ? 2 : 1));
    for (; longer.factors.back() < degree; longer.factors.back() *= 2) add(field, points, scope, longer);
  }
}

WeightedTerms HeterogeneousBasis::member(const Weight& weight) const {
  Weight start = weight;
  while (start.size() > 1 && !members_.contains(start)) {
    start.variables.pop_back();
    start.factors.pop_back();
  }
  const WeightedTerms& shared = members_.at(start);
  const size_t terms = shared.exponents.size() / start.size();
  WeightedTerms padded{std::vector<std::uint32_t>(terms * weight.size()), shared.coefficients};
  for (size_t term = 0; term < terms; ++term) {
    std::copy_n(&shared.exponents[term * start.size()], start.size(), &padded.exponents[term * weight.size()]);
  }
  return padded;
}

}  // namespace mpeval::amortized

#include "algorithms/amortized/basis.hpp"

#include <algorithm>

#include "algorithms/amortized/kernel_basis.hpp"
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
  const Columns columns(*field, points, weight, most_degree);
  const KernelBasis least = shifted_popov_kernel(field, columns.problem, {most_degree, true});

  WeightedTerms terms;
  const auto add_term = [&](size_t power, size_t column) {
    const Word* coefficient = &least.matrix.words[least.matrix.position(power, 0, column) * field->width()];
    if (field->is_zero(coefficient)) return;
    terms.coefficients.insert(terms.coefficients.end(), coefficient, coefficient + field->width());
    const std::uint32_t* exponents = &columns.exponents[column * weight.size()];
    terms.exponents.push_back(power);
    terms.exponents.insert(terms.exponents.end(), exponents + 1, exponents + weight.size());
  };
  const size_t pivot = least.pivots[0];
  const size_t leading_power = least.degrees[0] - columns.problem.shifts[pivot];
  add_term(leading_power, pivot);
  for (size_t power = 0; power < least.matrix.length; ++power) {
    for (size_t column = 0; column < least.matrix.columns; ++column) {
      if (power != leading_power || column != pivot) add_term(power, column);
    }
  }
  return terms;
}

const WeightedTerms& HeterogeneousBasis::member(const Weight& weight) const {
  const CancellableLock lock(mutex_);
  const auto known = members_.find(weight);
  if (known != members_.end()) return known->second;
  return members_.emplace(weight, simplest_polynomial(field_, points_, weight)).first->second;
}

}  // namespace mpeval::amortized

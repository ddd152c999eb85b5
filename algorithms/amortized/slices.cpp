#include "algorithms/amortized/slices.hpp"

#include <algorithm>
#include <numeric>

#include "core/phases.hpp"

namespace mpeval::amortized {
namespace {

struct Slices {
  /// The monomials outside the scope, and each one's coefficient.
  MonomialIndex outer;
  std::vector<NumberedTerms> coefficients;

  Slices(const Terms& terms, const Scope& scope, Dictionary& dictionary) {
    const size_t width = terms.coefficients->width();
    std::vector<Power> inside;
    std::vector<Power> outside;
    terms.support->for_each([&](size_t position, Monomial monomial) {
      inside.clear();
      outside.clear();
      for (const Power& power : monomial) {
        (std::ranges::count(scope.variables, power.variable) != 0 ? inside : outside).push_back(power);
      }
      const size_t number = outer.insert(outside);
      coefficients.resize(outer.size());
      NumberedTerms& slice = coefficients[number];
      slice.monomials.push_back(dictionary.number(inside));
      slice.coefficients.resize(slice.coefficients.size() + width);
      terms.coefficients->load(&slice.coefficients[slice.coefficients.size() - width], position);
    });
  }
};

/// Multiplies each point's value by a power of one of its coordinates.
void multiply_by_power(const Arithmetic& field, std::vector<Word>& values, const PointRange& points, Power power) {
  if (power.exponent == 0) return;
  std::vector<Word> square = points.coordinates(power.variable);
  for (std::uint64_t bits = power.exponent; bits != 0; bits /= 2) {
    if (bits % 2 == 1) field.multiply(values.data(), values.data(), square.data(), points.count);
    if (bits > 1) field.multiply(square.data(), square.data(), square.data(), points.count);
  }
}

}  // namespace

std::vector<Word> evaluate_by_slices(const Arithmetic& field, const Terms& terms, const PointRange& points,
                                     const Scope& scope, Dictionary& dictionary, const SliceEvaluator& evaluate) {
  const Phase phase("slices");
  const Slices slices(terms, scope, dictionary);
  const size_t last = points.table->columns - 1;
  const auto last_exponent = [&](size_t slice) {
    const Monomial monomial = slices.outer.monomials()[slice];
    return !monomial.empty() && monomial.back().variable == last ? monomial.back().exponent : 0;
  };
  std::vector<size_t> order(slices.coefficients.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), last_exponent);

  // Horner's rule in the last variable.
  std::vector<Word> sums(points.count * field.width());
  std::vector<Word> values(sums.size());
  for (size_t i = 0; i < order.size(); ++i) {
    evaluate(values.data(), slices.coefficients[order[i]]);
    for (const Power& power : slices.outer.monomials()[order[i]]) {
      if (power.variable != last) multiply_by_power(field, values, points, power);
    }
    field.add(sums.data(), sums.data(), values.data(), points.count);
    const std::uint64_t next = i + 1 < order.size() ? last_exponent(order[i + 1]) : 0;
    multiply_by_power(field, sums, points, {last, last_exponent(order[i]) - next});
  }
  return sums;
}

}  // namespace mpeval::amortized

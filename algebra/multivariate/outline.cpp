#include "algebra/multivariate/outline.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "algebra/multivariate/monomial_program.hpp"

namespace mpeval {
namespace {

/// Keeps counts finite, so that their differences are numbers.
constexpr double countless = 1e100;

/// The monomials of total degree at most `total` in so many variables.
double simplex(double variables, double total) {
  if (total < 0) return 0;
  const double fewer = std::min(variables, total);
  double count = 1;
  for (size_t i = 1; i <= fewer && count < countless; ++i) count *= (variables + total - fewer + i) / i;
  return std::min(count, countless);
}

double digits(std::uint64_t exponent) { return ceil_divide(std::bit_width(exponent), exponent_digit_bits); }

/// Some of the variables.
struct Part {
  double variables = 0;
  double box = 1;
  double exponent_digits = 0;

  Part with(std::uint64_t degree) const {
    return {variables + (degree != 0 ? 1 : 0), std::min(box * (degree + 1.0), countless),
            exponent_digits + digits(degree)};
  }

  /// The products for each of `count` monomials, out of `dense` possible ones.
  double products(double count, double dense, double total) const {
    return 4 * count >= dense ? 1 : std::max(1.0, std::min(exponent_digits, total));
  }
};

Part all_variables(const Outline& outline) {
  Part part;
  for (const std::uint64_t degree : outline.degrees) part = part.with(degree);
  return part;
}

StepEstimate estimate(const Outline& outline, bool is_dense, const StepCosts& costs, Split split, const Part& before,
                      const Part& after) {
  const double total = outline.total_degree;
  const double chunk = split.chunk;
  const std::uint64_t degree = outline.degrees[split.variable];
  const Part giant = before.with(degree / split.chunk);
  const Part baby = after.with(std::min(split.chunk - 1, degree));
  const double leading = simplex(before.variables, total);
  const double giants = std::min(giant.box, leading + (simplex(giant.variables, total) - leading) / chunk);
  const double unlimited = simplex(baby.variables, total);
  const double beyond =
      baby.variables > after.variables && unlimited < 1e15 ? simplex(baby.variables, total - chunk) : 0;
  const double babies = std::min(baby.box, unlimited - beyond);

  StepEstimate result{split, std::min(babies, outline.terms), std::min(giants * outline.polynomials, outline.terms)};
  result.cells = std::min(result.rows * result.columns, (is_dense ? 1.2 : 2) * outline.terms);
  // A scattered matrix falls into low panels, each of which pays for its columns again.
  const double cell =
      costs.cell + (!is_dense && result.rows * result.columns > 4 * outline.terms ? costs.column / 3 : 0);
  result.seconds = result.cells * cell +
                   result.columns * (costs.column + costs.baby_product * baby.products(result.columns, babies, total)) +
                   result.rows * (costs.row + costs.giant_product *
                                                  giant.products(result.rows, giants * outline.polynomials, total));
  return result;
}

}  // namespace

Outline Outline::of(const Supports& supports) {
  Outline outline{std::vector<std::uint64_t>(supports.front()->variables()), 0, static_cast<double>(supports.size())};
  for (const auto& support : supports) {
    for (const auto& [v, degree] : support->highest_powers()) outline.degrees[v] = std::max(outline.degrees[v], degree);
    outline.total_degree = std::max(outline.total_degree, support->total_degree());
    outline.terms += support->size();
  }
  return outline;
}

double Outline::dense_terms() const {
  const Part part = all_variables(*this);
  return polynomials * std::min(part.box, simplex(part.variables, total_degree));
}

double Outline::powers_per_term() const { return std::min<double>(all_variables(*this).variables, total_degree); }

double Outline::products_per_term() const { return all_variables(*this).products(terms, dense_terms(), total_degree); }

double Outline::tabulated_powers() const {
  constexpr double per_digit = 1 << exponent_digit_bits;
  const bool dense = is_dense();
  double powers = 1;
  for (const std::uint64_t degree : degrees) {
    powers += std::min<double>(degree, dense ? 1 : digits(degree) * std::min(per_digit, 16 * terms));
  }
  return powers;
}

StepEstimate cheapest_split(const Outline& outline, const StepCosts& costs) {
  const size_t n = outline.degrees.size();
  if (n == 0) return {{}, 1, outline.polynomials, outline.polynomials, outline.polynomials * costs.row};
  std::vector<Part> from(n + 1);
  for (size_t v = n; v-- > 0;) from[v] = from[v + 1].with(outline.degrees[v]);

  StepEstimate best{.seconds = std::numeric_limits<double>::infinity()};
  const bool is_dense = outline.is_dense();
  Part before;
  for (size_t v = 0; v < n; before = before.with(outline.degrees[v++])) {
    const std::uint64_t length = saturating_add(outline.degrees[v], 1);
    const auto consider = [&](std::uint64_t chunk) {
      const StepEstimate candidate = estimate(outline, is_dense, costs, {v, chunk}, before, from[v + 1]);
      if (candidate.seconds < best.seconds) best = candidate;
    };
    for (std::uint64_t chunk = 1; chunk < length && chunk <= std::min(outline.terms, 1e12); chunk += 1 + chunk / 8) {
      // The least chunk that makes no more giants.
      consider(ceil_divide(length, ceil_divide(length, chunk)));
    }
    if (v == 0) consider(length);
  }
  return best;
}

}  // namespace mpeval

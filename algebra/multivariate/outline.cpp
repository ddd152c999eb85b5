#include "algebra/multivariate/outline.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "algebra/multivariate/monomial_program.hpp"

namespace mpeval {
namespace {

/// Keeps counts finite, so that their differences are numbers.
constexpr double largest_count = 1e100;
/// The difference of larger counts is lost to rounding.
constexpr double largest_exact_count = 1e15;
/// A support is dense if it has this share of the monomials within its degrees.
constexpr double dense_share = 0.99;
/// Fitted: with one in so many of the possible monomials, each is still about one product from another.
constexpr double sparsest_connected = 4;
/// Fitted: the matrix's cells per term, with the zeros that its panels store.
constexpr double dense_cells_per_term = 1.2;
constexpr double sparse_cells_per_term = 2.8;
/// What a Pattern guarantees.
constexpr double most_cells_per_term = 3;
/// Fitted: with more places than so many per term, a matrix falls into panels of about `scattered_rows` rows.
constexpr double scattered_places_per_term = 4;
constexpr double scattered_rows = 3;

/// The monomials of total degree at most `total` in so many variables.
double simplex(double variables, double total) {
  if (total < 0) return 0;
  const double fewer = std::min(variables, total);
  double count = 1;
  for (size_t i = 1; i <= fewer && count < largest_count; ++i) count *= (variables + total - fewer + i) / i;
  return std::min(count, largest_count);
}

double digits(std::uint64_t exponent) { return ceil_divide(std::bit_width(exponent), exponent_digit_bits); }

/// Some of the variables.
struct Part {
  double variables = 0;
  double box = 1;
  double exponent_digits = 0;

  Part with(std::uint64_t degree) const {
    return {variables + (degree != 0 ? 1 : 0), std::min(box * (degree + 1.0), largest_count),
            exponent_digits + digits(degree)};
  }

  /// The products for each of `count` monomials, out of `dense` possible ones.
  double products(double count, double dense, double total) const {
    return sparsest_connected * count >= dense ? 1 : std::max(1.0, std::min(exponent_digits, total));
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
      baby.variables > after.variables && unlimited < largest_exact_count ? simplex(baby.variables, total - chunk) : 0;
  const double babies = std::min(baby.box, unlimited - beyond);

  StepEstimate result{split, std::min(babies, outline.terms), std::min(giants * outline.polynomials, outline.terms)};
  result.cells =
      std::min(result.rows * result.columns, (is_dense ? dense_cells_per_term : sparse_cells_per_term) * outline.terms);
  result.most_cells =
      is_dense ? result.cells : std::min(result.rows * result.columns, most_cells_per_term * outline.terms);
  // Each low panel pays for its columns again.
  const bool is_scattered = !is_dense && result.rows * result.columns > scattered_places_per_term * outline.terms;
  const double cell = costs.cell + (is_scattered ? costs.column / scattered_rows : 0);
  result.seconds = result.cells * cell +
                   result.columns * (costs.column + costs.baby_product * baby.products(result.columns, babies, total)) +
                   result.rows * (costs.row + costs.giant_product *
                                                  giant.products(result.rows, giants * outline.polynomials, total));
  return result;
}

}  // namespace

bool are_one_box(const Supports& supports) {
  const Support& first = *supports.front();
  return first.kind() != Support::Kind::sparse &&
         std::ranges::all_of(supports, [&](const auto& support) { return *support == first; });
}

Outline Outline::of(const Supports& supports) {
  Outline outline{std::vector<std::uint64_t>(supports.front()->variables()), 0, static_cast<double>(supports.size())};
  for (const auto& support : supports) {
    for (const auto& [v, degree] : support->highest_powers()) outline.degrees[v] = std::max(outline.degrees[v], degree);
    outline.total_degree = std::max(outline.total_degree, support->total_degree());
    outline.terms += support->size();
  }
  outline.is_one_box = are_one_box(supports);
  return outline;
}

double Outline::dense_terms() const {
  const Part part = all_variables(*this);
  return polynomials * std::min(part.box, simplex(part.variables, total_degree));
}

bool Outline::is_dense() const { return is_one_box || terms >= dense_share * dense_terms(); }

double Outline::reading_per_term() const {
  constexpr double powers_per_placing = 12;  // Fitted.
  return std::min<double>(all_variables(*this).variables, total_degree) / powers_per_placing;
}

double Outline::products_per_term() const { return all_variables(*this).products(terms, dense_terms(), total_degree); }

double Outline::tabulated_powers() const {
  constexpr std::uint64_t largest_digit = (1 << exponent_digit_bits) - 1;
  // Fitted: the powers on the way to so many random digits, were none of them shared.
  const double wanted = is_dense() ? 0 : 11 * std::pow(terms, 0.65);
  double powers = 1;
  for (std::uint64_t degree : degrees) {
    if (wanted == 0) powers += degree != 0 ? 1 : 0;
    for (; degree != 0 && wanted != 0; degree >>= exponent_digit_bits) {
      const double digits = std::min(degree, largest_digit);
      powers -= digits * std::expm1(-wanted / digits);
    }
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
  // The time changes slowly with the chunk, so each one tried is an eighth longer, up to more than any memory holds.
  constexpr std::uint64_t growth_divisor = 8;
  const double longest = std::min(outline.terms, 1e12);
  Part before;
  for (size_t v = 0; v < n; before = before.with(outline.degrees[v++])) {
    const std::uint64_t length = saturating_add(outline.degrees[v], 1);
    const auto consider = [&](std::uint64_t chunk) {
      const StepEstimate candidate = estimate(outline, is_dense, costs, {v, chunk}, before, from[v + 1]);
      if (candidate.seconds < best.seconds) best = candidate;
    };
    for (std::uint64_t chunk = 1; chunk < length && chunk <= longest; chunk += 1 + chunk / growth_divisor) {
      // The least chunk that makes no more giants.
      consider(ceil_divide(length, ceil_divide(length, chunk)));
    }
    if (v == 0) consider(length);
  }
  return best;
}

}  // namespace mpeval

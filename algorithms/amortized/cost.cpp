#include "algorithms/amortized/cost.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/outline.hpp"
#include "algebra/rings/transform.hpp"

namespace mpeval::amortized {
namespace {

/// Halving stops at so many points, unless a depth is given.
constexpr size_t leaf_points = 64;

/// A leaf's basis has 61 members in three variables and 349 in four, and they multiply with each further one.
constexpr size_t most_variables = 4;

/// The variables of the highest degrees, without the last one if that is to be sliced.
Scope choose_scope(const Outline& outline, OneOff form) {
  Scope scope;
  for (size_t variable = 0; variable < outline.degrees.size() - (form == OneOff::slices ? 1 : 0); ++variable) {
    if (outline.degrees[variable] != 0) scope.variables.push_back(variable);
  }
  std::ranges::stable_sort(scope.variables, std::greater(), [&](size_t variable) { return outline.degrees[variable]; });
  scope.variables.resize(std::min(scope.variables.size(), most_variables));
  scope.together = std::min<std::uint64_t>(scope.variables.size(), outline.total_degree);
  return scope;
}

/// What the reduction of the polynomials depends on.
struct Dividends {
  /// The monomials within the degrees, in the variables of the scope.
  double dense = 1;
  /// About those of them that divide a monomial of one polynomial: a division fills in all of these.
  double volume = 1;
  /// The polynomials that go down a tree for each given one.
  double slices = 1;

  Dividends(const Shape& shape, const Outline& outline, const Scope& scope) {
    Outline inner{.total_degree = outline.total_degree, .polynomials = 1};
    Outline outer{outline.degrees, outline.total_degree, 1};
    for (const size_t variable : scope.variables) inner.degrees.push_back(std::exchange(outer.degrees[variable], 0));
    dense = inner.dense_terms();
    slices = std::clamp(outline.terms, 1.0, outer.dense_terms());
    for (const auto& support : shape.supports) {
      const bool listed = support->kind() == Support::Kind::sparse;
      double divisors = listed ? 0 : dense;
      if (listed)
        support->for_each([&](size_t /*position*/, Monomial monomial) {
          double box = 1;
          for (const Power& power : monomial) box *= outer.degrees[power.variable] == 0 ? power.exponent + 1.0 : 1;
          divisors += box;
        });
      volume = std::max(volume, std::min(divisors, dense));
    }
  }
};

/// Sections 3.5 to 3.7, with the exponent 3 of the matrix products that are used here. Trees that are kept must suit
/// any polynomial within the degrees.
size_t count_trees(const Shape& shape, const Scope& scope, const Dividends& dividends, const Settings& settings) {
  const double n = std::max<size_t>(scope.variables.size(), 1);
  const double theta = n / (3 * (n - 1) + 1);
  const double terms = settings.reuse == Reuse::points ? dividends.dense : dividends.volume;
  const double points = settings.one_off == OneOff::none ? std::max<double>(terms, leaf_points)
                                                         : std::ceil(std::pow(terms * dividends.slices, theta));
  return std::clamp<double>(shape.points / points, std::min<size_t>(shape.points, 1), shape.points);
}

// The rest is a fit to timings of dense polynomials at random points, in one to four variables.

/// A division packs a term into about k^k slots, and its transforms are within these lengths.
constexpr double shortest_divisor = 64;
constexpr double longest_divisor = 0x1p40;
/// The arrays on which a product and a slot's transforms are priced, and a slot's share in the passes of those.
constexpr double typical_array = 256;
constexpr double typical_transform = 1024;
constexpr double slot_passes[] = {12, 6, 3};
/// With each further variable, these grow by a factor: a remainder's terms, a term's divisions, and a basis's products.
constexpr double remainder_growth = 8;
constexpr double division_growth = 3;
constexpr double product_growth = 4;
/// A basis of N points has about so many times log^(k-1) N members, and each takes so many calls and slots per point.
constexpr double member_factor = 2;
constexpr double point_calls = 50;
constexpr double point_slots = 25;
/// In one variable it would take so many times N^(3-2/k) log N products, and this share of them outside of matrices.
constexpr double product_factor = 3;
constexpr double array_share = 0.4;
/// The bookkeeping of a term in a division.
constexpr double term_calls = 10;
/// A member's node and vectors; and in the dictionary, per variable of a monomial, a fixed part and a power's copies.
constexpr double member_bytes = 300;
constexpr double entry_bytes = 100;
constexpr double power_bytes = 2 * sizeof(Power);
/// The copies that a division or a kernel holds of its elements, and the spectra that they hold.
constexpr double copies = 4;
constexpr double divider_spectra = 10;
constexpr double kernel_spectra = 5;
/// The most values of a kernel's entries that are held at once, where those are short.
constexpr double evaluated_elements = 1 << 19;
/// The root of a single tree runs on one thread, so more threads gain only this factor.
constexpr double single_tree_speedup = 1.5;

Estimate price(const Layout& layout, const Shape& shape, const Dividends& dividends, const Settings& settings) {
  const SharedArithmetic field = make_arithmetic(shape.ring, settings.isa);
  const double k = std::max<size_t>(layout.scope.together, 1);
  const double root = std::ceil(static_cast<double>(shape.points) / std::max<size_t>(layout.trees, 1));
  const double slots_per_term = std::pow(k, k);
  const double divisor =
      std::clamp(slots_per_term * std::min(root, k * dividends.volume), shortest_divisor, longest_divisor);
  const size_t length = 2 * std::bit_ceil(static_cast<size_t>(divisor));
  const TransformCost transform = field->transform_cost(length, length);
  if (!transform.possible) return {.refusal = "the field or the tree is past the limits of its transforms"};
  const double call = costs(settings.isa).call;
  const double product = field->multiply_seconds(typical_array) / typical_array;
  const double slot = transform.seconds(typical_transform, slot_passes[0], slot_passes[1], slot_passes[2]);
  const double element = sizeof(Word) * field->width();

  double subsets = 1;
  for (size_t i = 0; i < k; ++i)
    subsets *= std::max(1.0, (static_cast<double>(layout.scope.variables.size()) - i) / (k - i));
  double bases = 0;
  double descent = 0;
  double bytes = 0;
  double terms = dividends.volume;
  double most_terms = terms;
  double points = root;
  for (std::uint64_t level = 0; level < layout.levels; ++level, points = std::ceil(points / 2)) {
    const double nodes = layout.trees * std::exp2(level);
    const double bits = std::log2(points + 1);
    const double members = subsets * member_factor * std::pow(bits, k - 1);
    const double products =
        subsets * product_factor * std::pow(product_growth, k - 1) * std::pow(points, 3 - 2 / k) * bits;
    bases += nodes * (members * points * (point_calls * call + point_slots * slot) +
                      products * (transform.cell_seconds + array_share * product));
    bytes += nodes * members * (member_bytes + points * (element + sizeof(std::uint32_t) * k));
    const double left = std::min(terms * k, points * subsets * std::pow(remainder_growth, k - 1));
    const double met = (terms + left) / 2;
    descent += nodes * met * std::pow(division_growth, k - 1) * (term_calls * call + std::log2(2 * met) * slot);
    terms = left;
    most_terms = std::max(most_terms, left);
  }
  descent = dividends.slices * (descent + shape.points * terms * k * product);
  const double seconds = shape.supports.size() * descent + (settings.reuse == Reuse::points ? 0 : bases);

  const double division =
      most_terms * slots_per_term * copies * element + length * divider_spectra * transform.position_bytes;
  const double dictionary =
      most_terms * k * (entry_bytes + power_bytes * k) + dividends.volume * dividends.slices * 2 * element;
  // Under equal weights the root's kernel has k N / δ rows, for δ = (k! N)^(1/k), and each has about k N elements.
  const double cells = k * root / std::pow(std::tgamma(k + 1) * std::max(root, 1.0), 1 / k) * k * root;
  // Its basis is evaluated at some of its nodes at a time, and its entries are transformed a lane each.
  const double kernel = cells * (copies * element + kernel_spectra * transform.position_bytes) +
                        std::min(evaluated_elements, std::pow(root, 3 - 2 / k)) * element +
                        wide_lanes * 2 * root * (element + transform.position_bytes) + transform.setup_bytes;
  // The threads of one tree work on ever smaller kernels.
  const double kernels = std::min<double>(settings.threads, 2.0 * layout.trees);
  return {seconds / std::min<double>(settings.threads, std::max<double>(layout.trees, single_tree_speedup)),
          bytes + std::max(kernels * kernel, settings.threads * (division + dictionary))};
}

}  // namespace

Layout choose_layout(const Shape& shape, const Settings& settings) {
  Layout layout;
  const Outline outline = Outline::of(shape.supports);
  const std::vector<std::uint64_t>& degrees = outline.degrees;
  if (!shape.ring.is_field) layout.estimate.refusal = "its bases need a field, and this ring has zero divisors";
  if (settings.depth == 0) layout.estimate.refusal = "its tree needs a level, so Options::depth must be at least 1";
  if (settings.one_off == OneOff::slices && shape.variables() < 3)
    layout.estimate.refusal = "OneOff::slices needs at least three variables";
  if (!degrees.empty() && std::ranges::max(degrees) >= std::uint64_t{1} << 30) {
    layout.estimate.refusal = "it divides densely, so it takes exponents below 2^30, and there is one of " +
                              std::to_string(std::ranges::max(degrees));
  }
  if (!layout.estimate.refusal.empty()) return layout;

  layout.scope = choose_scope(outline, settings.one_off);
  layout.sliced_variables = degrees.size() - std::ranges::count(degrees, 0) - layout.scope.variables.size();
  const Dividends dividends(shape, outline, layout.scope);
  layout.trees = count_trees(shape, layout.scope, dividends, settings);
  const size_t points = std::max<size_t>(ceil_divide(shape.points, std::max<size_t>(layout.trees, 1)), 1);
  const auto levels_to = [&](size_t leaf) { return 1 + std::bit_width(ceil_divide(points, leaf) - 1); };
  layout.levels = std::min<std::uint64_t>(settings.depth.value_or(levels_to(leaf_points)), levels_to(1));
  layout.estimate = price(layout, shape, dividends, settings);
  return layout;
}

}  // namespace mpeval::amortized

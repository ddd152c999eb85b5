#include "algorithms/amortized/cost.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/outline.hpp"
#include "algebra/rings/transform.hpp"

namespace mpeval::amortized {
namespace {

/// Halving stops at so many points, unless a depth is given.
constexpr size_t leaf_points = 64;

/// What the reduction of the polynomials depends on, in the variables that the trees have.
struct Dividends {
  /// The variables that occur, and the most in one monomial.
  double variables = 0;
  double together = 0;
  /// About the monomials that divide one of a polynomial's: a division fills in all of them.
  double volume = 1;
  /// The polynomials that go down a tree for each given one.
  double slices = 1;

  Dividends(const Shape& shape, bool sliced) {
    Outline outline = Outline::of(shape.supports);
    const size_t kept = outline.degrees.size() - (sliced ? 1 : 0);
    if (sliced) slices = outline.degrees.back() + 1.0;
    outline.degrees.resize(kept);
    variables = kept - std::ranges::count(outline.degrees, 0);
    const double dense = outline.dense_terms() / outline.polynomials;
    for (const auto& support : shape.supports) {
      const bool listed = support->kind() == Support::Kind::sparse;
      double divisors = listed ? 0 : dense;
      if (!listed) together = std::max(together, std::min<double>(variables, support->total_degree()));
      if (listed)
        support->for_each([&](size_t /*position*/, Monomial monomial) {
          if (!monomial.empty() && monomial.back().variable == kept) monomial = monomial.first(monomial.size() - 1);
          double box = 1;
          for (const Power& power : monomial) box *= power.exponent + 1.0;
          divisors += box;
          together = std::max<double>(together, monomial.size());
        });
      volume = std::max(volume, std::min(divisors, dense));
    }
  }
};

/// Sections 3.5 to 3.7, with the exponent 3 of the matrix products that are used here.
size_t count_trees(const Shape& shape, const Dividends& dividends, OneOff form) {
  const double n = std::max(dividends.variables, 1.0);
  const double theta = n / (3 * (n - 1) + 1);
  const double points = form == OneOff::none ? std::max<double>(dividends.volume, leaf_points)
                                             : std::ceil(std::pow(dividends.volume * dividends.slices, theta));
  return std::clamp<double>(shape.points / points, std::min<size_t>(shape.points, 1), shape.points);
}

// The rest is a fit to timings of dense polynomials at random points, in one to nine variables.

/// Keeps the powers of k, the most variables in one monomial, finite.
constexpr double most_together = 100;
/// A division packs a term into about k^k slots, and its transforms are within these lengths.
constexpr double most_slots_per_term = 256;
constexpr double shortest_divisor = 64;
constexpr double longest_divisor = 0x1p40;
/// The arrays on which a product and a slot's transforms are priced, and a slot's share in the passes of those.
constexpr double typical_array = 256;
constexpr double typical_transform = 1024;
constexpr double slot_passes[] = {12, 6, 3};
/// With each further variable, these grow by a factor: a remainder's terms, the weights, and a term's divisions.
constexpr double remainder_growth = 4;
constexpr double weight_growth = 2.8;
constexpr double division_growth = 3;
/// In two variables there is a weight for each bit of so many times the terms.
constexpr double weight_range = 4;
/// A member of a basis takes, per point, so many calls and slots, and then calls and products per cell of its kernel.
constexpr double point_calls = 50;
constexpr double point_slots = 25;
constexpr double cell_calls = 0.5;
constexpr double cell_products = 15;
/// A point's share of the kernel's cells is this power of its rows.
constexpr double cell_exponent = 1.5;
/// The bookkeeping of a term in a division.
constexpr double term_calls = 10;
/// A member's node and vectors; and in the dictionary, per variable of a monomial, a fixed part and a power's copies.
constexpr double member_bytes = 300;
constexpr double entry_bytes = 100;
constexpr double power_bytes = 2 * sizeof(Power);
/// The copies that a division or a kernel holds of its elements, and the spectra that a divider keeps.
constexpr double copies = 4;
constexpr double divider_spectra = 10;
/// The most values of a kernel's entries that are held at once.
constexpr double evaluated_elements = 1 << 19;
/// The root of a single tree runs on one thread, so more threads gain only this factor.
constexpr double single_tree_speedup = 1.5;

Estimate price(const Layout& layout, const Shape& shape, const Dividends& dividends, const Settings& settings) {
  const SharedArithmetic field = make_arithmetic(shape.ring, settings.isa);
  const double k = std::clamp(dividends.together, 1.0, most_together);
  const double root = std::ceil(static_cast<double>(shape.points) / std::max<size_t>(layout.trees, 1));
  const double slots_per_term = std::min(std::pow(k, k), most_slots_per_term);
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
  for (size_t i = 0; i < k; ++i) subsets *= std::max(1.0, (dividends.variables - i) / (k - i));
  double bases = 0;
  double descent = 0;
  double bytes = 0;
  double terms = dividends.volume;
  double most_terms = terms;
  double points = root;
  for (std::uint64_t level = 0; level < layout.levels; ++level, points = std::ceil(points / 2)) {
    const double nodes = layout.trees * std::exp2(level);
    const double left = std::min(terms * k, points * subsets * std::pow(remainder_growth, k - 1));
    const double met = (terms + left) / 2;
    const double weights =
        std::min(met, subsets * (k == 1 ? 1 : std::log2(weight_range * terms) * std::pow(weight_growth, k - 2)));
    const double cells = std::pow(std::pow(points, 1 - 1 / k), cell_exponent);
    bases += nodes * weights * points *
             (point_calls * call + point_slots * slot + cells * (cell_calls * call + cell_products * product));
    bytes += nodes * weights * (member_bytes + points * (element + sizeof(std::uint32_t) * k));
    descent += nodes * met * std::pow(division_growth, k - 1) * (term_calls * call + std::log2(2 * met) * slot);
    terms = left;
    most_terms = std::max(most_terms, left);
  }
  descent = dividends.slices * (descent + shape.points * terms * k * product);
  // The bases are computed by a descent of their own.
  const double seconds = shape.supports.size() * descent + (settings.reuse == Reuse::points ? 0 : bases + descent);

  const double division =
      most_terms * slots_per_term * copies * element + length * divider_spectra * transform.position_bytes;
  const double kernel = 2 * std::pow(root, 1 - 1 / k) * root * copies * (element + transform.position_bytes);
  // The root's basis is evaluated at some of its nodes at a time, and its entries are transformed a lane each.
  const double products = std::min(evaluated_elements, std::pow(root, 3 - 2 / k)) * element +
                          wide_lanes * 2 * root * (element + transform.position_bytes) + transform.setup_bytes;
  const double dictionary =
      most_terms * k * (entry_bytes + power_bytes * k) + dividends.volume * dividends.slices * 2 * element;
  return {seconds / std::min<double>(settings.threads, std::max<double>(layout.trees, single_tree_speedup)),
          bytes + products + settings.threads * (division + kernel + dictionary)};
}

}  // namespace

Layout choose_layout(const Shape& shape, const Settings& settings) {
  Layout layout;
  layout.sliced = settings.one_off == OneOff::slices;
  const std::vector<std::uint64_t> degrees = shape.degrees();
  if (!shape.ring.is_field) layout.estimate.refusal = "its bases need a field, and this ring has zero divisors";
  if (settings.depth == 0) layout.estimate.refusal = "its tree needs a level, so Options::depth must be at least 1";
  if (layout.sliced && shape.variables() < 3) layout.estimate.refusal = "OneOff::slices needs at least three variables";
  if (!degrees.empty() && std::ranges::max(degrees) >= std::uint64_t{1} << 30) {
    layout.estimate.refusal = "it divides densely, so it takes exponents below 2^30, and there is one of " +
                              std::to_string(std::ranges::max(degrees));
  }
  if (!layout.estimate.refusal.empty()) return layout;

  const Dividends dividends(shape, layout.sliced);
  layout.trees = count_trees(shape, dividends, settings.one_off);
  const size_t points = std::max<size_t>(ceil_divide(shape.points, std::max<size_t>(layout.trees, 1)), 1);
  const auto levels_to = [&](size_t leaf) { return 1 + std::bit_width(ceil_divide(points, leaf) - 1); };
  layout.levels = std::min<std::uint64_t>(settings.depth.value_or(levels_to(leaf_points)), levels_to(1));
  layout.estimate = price(layout, shape, dividends, settings);
  return layout;
}

}  // namespace mpeval::amortized

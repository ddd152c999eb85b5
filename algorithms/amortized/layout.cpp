#include "algorithms/amortized/layout.hpp"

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
struct Extent {
  /// The variables that occur, and the most in one monomial.
  double variables = 0;
  double together = 0;
  /// About the monomials that divide one of a polynomial's: a division fills in all of them.
  double volume = 1;
  /// The polynomials that go down a tree for each given one.
  double slices = 1;

  Extent(const Shape& shape, bool sliced) {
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
size_t count_trees(const Shape& shape, const Extent& extent, OneOff form) {
  const double n = std::max(extent.variables, 1.0);
  const double theta = n / (3 * (n - 1) + 1);
  const double points = form == OneOff::none ? std::max<double>(extent.volume, leaf_points)
                                             : std::ceil(std::pow(extent.volume * extent.slices, theta));
  return std::clamp<double>(shape.points / points, std::min<size_t>(shape.points, 1), shape.points);
}

/// A fit to timings of dense polynomials at random points, in one to nine variables.
void price(Layout& layout, const Shape& shape, const Extent& extent, const Settings& settings) {
  const SharedArithmetic field = make_arithmetic(shape.ring, settings.isa);
  const double k = std::clamp(extent.together, 1.0, 100.0);
  const double root = std::ceil(static_cast<double>(shape.points) / std::max<size_t>(layout.trees, 1));
  const double slots_per_term = std::min(std::pow(k, k), 256.0);
  const double longest_divisor = std::clamp(slots_per_term * std::min(root, k * extent.volume), 64.0, 0x1p40);
  const size_t length = 2 * std::bit_ceil(static_cast<size_t>(longest_divisor));
  const TransformCost transform = field->transform_cost(length, length);
  if (!transform.possible) layout.refusal = "the field or the tree is past the limits of its transforms";
  const double call = costs(settings.isa).call;
  const double product = field->multiply_seconds(256) / 256;
  const double slot = transform.seconds(1024, 12, 6, 3);
  const double element = sizeof(Word) * field->width();

  double subsets = 1;
  for (size_t i = 0; i < k; ++i) subsets *= std::max(1.0, (extent.variables - i) / (k - i));
  double terms = extent.volume;
  double most_terms = terms;
  double points = root;
  for (std::uint64_t level = 0; level < layout.levels; ++level, points = std::ceil(points / 2)) {
    const double nodes = layout.trees * std::exp2(level);
    const double left = std::min(terms * k, points * subsets * std::pow(4.0, k - 1));
    const double met = (terms + left) / 2;
    const double weights = std::min(met, subsets * (k == 1 ? 1 : std::log2(4 * terms) * std::pow(2.8, k - 2)));
    const double rows = std::pow(points, 1 - 1 / k);
    const double basis_point = 50 * call + 25 * slot + std::pow(rows, 1.5) * (call / 2 + 15 * product);
    layout.basis_seconds += nodes * weights * points * basis_point;
    layout.bytes += nodes * weights * (300 + points * (element + sizeof(std::uint32_t) * k));
    layout.descent_seconds += nodes * met * std::pow(3.0, k - 1) * (10 * call + std::log2(2 * met) * slot);
    terms = left;
    most_terms = std::max(most_terms, left);
  }
  layout.descent_seconds = extent.slices * (layout.descent_seconds + shape.points * terms * k * product);

  const double division = most_terms * slots_per_term * 4 * element + length * 10 * transform.position_bytes;
  const double kernel = 2 * std::pow(root, 1 - 1 / k) * root * (4 * element + 4 * transform.position_bytes);
  const double dictionary = most_terms * k * (100 + 32 * k) + extent.volume * extent.slices * 2 * element;
  layout.bytes += settings.threads * (division + kernel + dictionary);
}

}  // namespace

Layout choose_layout(const Shape& shape, const Settings& settings) {
  Layout layout;
  layout.sliced = settings.one_off == OneOff::slices;
  const std::vector<std::uint64_t> degrees = shape.degrees();
  if (!shape.ring.is_field) layout.refusal = "its bases need a field, and this ring has zero divisors";
  if (settings.depth == 0) layout.refusal = "its tree needs a level, so Options::depth must be at least 1";
  if (layout.sliced && shape.variables() < 3) layout.refusal = "OneOff::slices needs at least three variables";
  if (!degrees.empty() && std::ranges::max(degrees) >= std::uint64_t{1} << 30) {
    layout.refusal = "it divides densely, so it takes exponents below 2^30, and there is one of " +
                     std::to_string(std::ranges::max(degrees));
  }
  if (!layout.refusal.empty()) return layout;

  const Extent extent(shape, layout.sliced);
  layout.trees = count_trees(shape, extent, settings.one_off);
  const size_t points = std::max<size_t>(ceil_divide(shape.points, std::max<size_t>(layout.trees, 1)), 1);
  const auto levels_to = [&](size_t leaf) { return 1 + std::bit_width(ceil_divide(points, leaf) - 1); };
  layout.levels = std::min<std::uint64_t>(settings.depth.value_or(levels_to(leaf_points)), levels_to(1));
  price(layout, shape, extent, settings);
  return layout;
}

}  // namespace mpeval::amortized

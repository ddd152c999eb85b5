#include "algorithms/nusken-ziegler-paper/nusken_ziegler_paper.hpp"

#include <utility>

#include "algebra/rings/digit_extension.hpp"
#include "algebra/univariate/element_index.hpp"
#include "algorithms/nusken-ziegler-paper/cost.hpp"
#include "algorithms/nusken-ziegler-paper/polynomial_product.hpp"
#include "algorithms/nusken-ziegler-paper/separation.hpp"
#include "core/phases.hpp"
#include "mpeval/errors.hpp"
#include "system/parallel.hpp"

namespace mpeval::nusken_ziegler_paper {
namespace {

using Element = PolynomialRing::Element;

/// A block as the points (x, g_1(x), g_2(x), ...) at the roots of a modulus.
struct Curve {
  std::optional<PolynomialRing::Divisor> modulus;
  /// The g_v, and once the baby steps are taken, the powers of them that make a giant step.
  std::vector<Element> steps;

  Element reduce(PolynomialRing& ring, const Element& f) { return ring.divide(f, *modulus).remainder; }
};

Curve curve_through(PolynomialRing& ring, const Block& block, const Sizes& sizes, size_t width) {
  const Phase phase("interpolation");
  std::vector<ElementList> distinct(block.coordinates.size());
  ElementIndex xs(width);
  for (size_t at = 0; at < block.coordinates[0].size(); at += width) {
    if (xs.insert(&block.coordinates[0][at]) * width < distinct[0].size()) continue;
    for (size_t v = 0; v < distinct.size(); ++v) {
      const Word* coordinate = &block.coordinates[v][at];
      distinct[v].insert(distinct[v].end(), coordinate, coordinate + width);
    }
  }
  Curve curve{ring.divisor(ring.from_roots(distinct[0])), {}};
  for (size_t v = 0; v < sizes.babies.size(); ++v) {
    const bool occurs = sizes.babies[v] > 1;
    curve.steps.push_back(occurs ? ring.interpolate(distinct[0], distinct[v + 1]).value() : ring.polynomial({}));
  }
  return curve;
}

/// The products of the steps' powers, with exponents below `counts` and the first one fastest.
Column take_steps(PolynomialRing& ring, Curve& curve, const std::vector<size_t>& counts, const Element& one) {
  Column products{one};
  for (size_t v = 0; v < counts.size(); ++v) {
    const size_t stride = products.size();
    for (size_t i = stride; i < stride * counts[v]; ++i) {
      products.push_back(curve.reduce(ring, ring.multiply(products[i - stride], curve.steps[v])));
    }
  }
  return products;
}

/// The block's column of V.
Column baby_steps(PolynomialRing& ring, Curve& curve, const Sizes& sizes, const Element& one) {
  const Phase phase("baby_steps");
  Column babies = take_steps(ring, curve, sizes.babies, one);
  for (size_t v = 0, stride = 1; v < sizes.babies.size(); stride *= sizes.babies[v++]) {
    if (sizes.giants[v] == 1) continue;
    curve.steps[v] = curve.reduce(ring, ring.multiply(babies[(sizes.babies[v] - 1) * stride], curve.steps[v]));
  }
  return babies;
}

/// From the block's column of W, each polynomial at (x, g_1, g_2, ...) modulo the modulus.
Column giant_steps(PolynomialRing& ring, Curve& curve, const Column& w, const Sizes& sizes, const Element& one) {
  const Phase phase("giant_steps");
  const Column giants = take_steps(ring, curve, sizes.giants, one);
  Column compositions;
  for (size_t first = 0; first < w.size(); first += giants.size()) {
    Element sum = ring.polynomial({});
    for (size_t i = 0; i < giants.size(); ++i) sum = ring.add(sum, ring.multiply(w[first + i], giants[i]));
    compositions.push_back(curve.reduce(ring, sum));
  }
  return compositions;
}

/// Z has the polynomial in x that goes with each giant step and each baby step. The polynomials' rows are stacked.
PolynomialMatrix coefficient_matrix(const std::vector<Terms>& polynomials, const Sizes& sizes, size_t width) {
  std::vector<size_t> baby_strides{1};
  std::vector<size_t> giant_strides{1};
  for (size_t v = 0; v < sizes.babies.size(); ++v) {
    baby_strides.push_back(baby_strides[v] * sizes.babies[v]);
    giant_strides.push_back(giant_strides[v] * sizes.giants[v]);
  }
  std::vector<ElementList> entries(sizes.inner * sizes.rows);
  for (size_t p = 0; p < polynomials.size(); ++p) {
    polynomials[p].support->for_each([&](size_t position, Monomial monomial) {
      size_t x_exponent = 0;
      size_t entry = p * giant_strides.back();
      for (const auto& [variable, exponent] : monomial) {
        if (variable == 0) {
          x_exponent = exponent;
          continue;
        }
        const size_t v = variable - 1;
        entry +=
            exponent % sizes.babies[v] * baby_strides[v] * sizes.rows + exponent / sizes.babies[v] * giant_strides[v];
      }
      entries[entry].resize(sizes.length * width);
      polynomials[p].coefficients->load(&entries[entry][x_exponent * width], position);
    });
  }
  PolynomialMatrix z(sizes.inner);
  for (size_t i = 0; i < entries.size(); ++i) {
    checkpoint(sizes.length);
    z[i / sizes.rows].emplace_back(width, std::move(entries[i]));
  }
  return z;
}

/// Nüsken and Ziegler's Algorithm 11 on all the blocks at once, each of which x must separate.
void evaluate_blocks(const SharedArithmetic& field, const std::vector<Terms>& polynomials,
                     const std::vector<Block>& blocks, const Sizes& sizes, Table& values, unsigned threads) {
  const size_t width = field->width();
  const Element one(width, {field->one(), field->one() + width});
  const auto for_each_block = [&](const auto& step) {
    run_parallel(threads, blocks.size(), [&](Tasks& tasks) {
      PolynomialRing ring(field);
      while (const auto k = tasks.next()) step(ring, *k);
    });
  };

  std::vector<Curve> curves(blocks.size());
  PolynomialMatrix v(blocks.size());
  for_each_block([&](PolynomialRing& ring, size_t k) {
    curves[k] = curve_through(ring, blocks[k], sizes, width);
    v[k] = baby_steps(ring, curves[k], sizes, one);
  });
  const PolynomialMatrix w =
      multiply_matrices(field, coefficient_matrix(polynomials, sizes, width), std::move(v), sizes, threads);
  for_each_block([&](PolynomialRing& ring, size_t k) {
    const Column compositions = giant_steps(ring, curves[k], w[k], sizes, one);
    const Phase phase("evaluation");
    for (size_t p = 0; p < compositions.size(); ++p) {
      // A value lies in the points' own field, so its first words are all of it.
      const ElementList found = ring.evaluate(compositions[p], blocks[k].coordinates[0]);
      for (size_t a = 0; a < blocks[k].rows.size(); ++a)
        values.store_column(&found[a * width], p, blocks[k].rows[a], 1);
    }
  });
}

/// Every step depends on the points, so nothing is prepared.
class PaperEvaluator final : public Prepared {
 public:
  PaperEvaluator(Polynomials polynomials, SharedArithmetic field, const Settings& settings)
      : polynomials_(std::move(polynomials)), field_(std::move(field)), settings_(settings) {}

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    if (points.rows == 0) return {};
    // The points may be more than were planned for.
    const Shape shape = Shape::of(polynomials_, points.rows);
    const Estimate needs = estimate(field_, shape, settings_);
    if (!needs.refusal.empty()) throw LimitError("nusken-ziegler-paper cannot do this job: " + needs.refusal);
    check_memory("nusken-ziegler-paper, at so many points,", needs.bytes, settings_.memory);

    const Phase phase("separation");
    const Sizes given(shape.degrees(), values.columns, points.rows, settings_);
    SharedArithmetic field;
    std::vector<Block> blocks;
    std::optional<ElementList> form;
    for (std::uint64_t elements = given.product_length(); !form; elements = given.pairs() + 1) {
      field = field_with(field_, elements);
      blocks = cut_into_blocks(*field, points, given.blocks);
      form = separating_form(*field, blocks, shape.degrees());
    }
    Polynomials f = polynomials_;
    for (Terms& terms : f.members) {
      if (field != field_) terms = Terms(terms.support, change_width(*terms.coefficients, field->width()));
    }
    const bool shears = !is_first_coordinate(*field, *form);
    if (shears) shear(field, *form, blocks, f.members, settings_.memory);

    std::vector<std::uint64_t> degrees = Shape::of(f, points.rows).degrees();
    degrees[0] = given.length - 1;
    const Sizes sizes(degrees, values.columns, points.rows, settings_);
    evaluate_blocks(field, f.members, blocks, sizes, values, threads);
    return {{"blocks", sizes.blocks},
            {"block_size", sizes.block},
            {"matrices", std::to_string(sizes.rows) + " by " + std::to_string(sizes.inner) + " by " +
                             std::to_string(sizes.columns)},
            {"depth", sizes.levels},
            {"separating_form", shears ? "shear" : "coordinate"},
            {"extension_degree", field->width() / field_->width()}};
  }

 private:
  Polynomials polynomials_;
  SharedArithmetic field_;
  Settings settings_;
};

Plan plan(const Shape& shape, const Settings& settings) {
  if (shape.variables() == 0) return Plan::refused("it needs a variable");
  if (!shape.ring.is_field)
    return Plan::refused("it interpolates, so it needs a field, and this ring has zero divisors");
  if (settings.isa.product == MatrixProduct::integer) {
    return Plan::refused("it always multiplies on Eigen, so leave out Options::product");
  }
  const SharedArithmetic field = make_arithmetic(shape.ring, {settings.isa.level, MatrixProduct::eigen});
  return {estimate(field, shape, settings),
          [=](const Polynomials& f) { return std::make_unique<PaperEvaluator>(f, field, settings); }};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "nusken-ziegler-paper",
          .rings = "every field",
          .cost = "as nusken-ziegler, in one matrix product on Eigen, of which each level of depth leaves 7/8",
          .plan = plan,
          .batches = {Batches::one},
          .options = {.block_size = true, .depth = true},
          .phases = {"separation", "shear", "interpolation", "baby_steps", "transforms", "products", "sums",
                     "giant_steps", "evaluation"},
          .is_only_by_name = true};
}

}  // namespace mpeval::nusken_ziegler_paper

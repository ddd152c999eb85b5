#pragma once

#include "algebra/univariate/nodes.hpp"
#include "algebra/univariate/polynomial.hpp"
#include "property_tests/properties.hpp"

// PolynomialRing against schoolbook code on the elementwise arithmetic, which other tests hold against NTL.
namespace mpeval::testing {

inline UnivariatePolynomial schoolbook_product(const Arithmetic& ring, const UnivariatePolynomial& f,
                                               const UnivariatePolynomial& g) {
  ElementList product(f.words().size() + g.words().size());
  for (size_t i = 0; i < f.size(); ++i) {
    Word* part = &product[i * ring.width()];
    ring.multiply_add(part, g.words().data(), single(f[i]), each(part), g.size());
  }
  return UnivariatePolynomial(ring.width(), product);
}

inline ElementList by_horner(const Arithmetic& ring, const UnivariatePolynomial& f, const ElementList& points) {
  ElementList values(points.size());
  for (size_t i = f.size(); i-- > 0;) {
    ring.multiply_add(values.data(), values.data(), each(points.data()), single(f[i]), points.size() / ring.width());
  }
  return values;
}

inline bool is_unit(const Arithmetic& ring, const Word* element) {
  return ring.invert(ElementList(ring.width()).data(), element);
}

/// The first law that fails on these coefficients, or nothing. Those of g also serve as points.
inline std::string broken_polynomial_law(const SharedArithmetic& ring, const ElementList& f_words,
                                         const ElementList& g_words) {
  PolynomialRing polynomials(ring);
  const UnivariatePolynomial f = polynomials.polynomial(f_words);
  const UnivariatePolynomial g = polynomials.polynomial(g_words);
  const UnivariatePolynomial one = polynomials.polynomial({ring->one(), ring->one() + ring->width()});
  const UnivariatePolynomial product = schoolbook_product(*ring, f, g);
  if (polynomials.multiply(f, g) != product) return "product";

  const size_t terms = f.size() + 1;
  const auto inverse = polynomials.invert_series(g, terms);
  if (inverse.has_value() != (g.size() != 0 && is_unit(*ring, g[0]))) return "which series have an inverse";
  if (inverse && (inverse->size() > terms || schoolbook_product(*ring, g, *inverse).slice(0, terms) != one))
    return "inverse";

  auto divisor = polynomials.divisor(g);
  if (divisor.has_value() != (g.size() != 0 && is_unit(*ring, g[g.size() - 1]))) return "which polynomials divide";
  // The second needs more of the divisor's inverse than the first, and the third less.
  for (const UnivariatePolynomial& dividend : {f, polynomials.add(product, f), f.slice(1, f.size())}) {
    if (!divisor) break;
    const auto [quotient, remainder] = polynomials.divide(dividend, *divisor);
    if (remainder.size() >= g.size()) return "size of the remainder";
    if (polynomials.subtract(dividend, remainder) != schoolbook_product(*ring, quotient, g)) return "division";
  }

  if (polynomials.evaluate(f, g_words) != by_horner(*ring, f, g_words)) return "values";
  UnivariatePolynomial vanishing = one;
  for (size_t i = 0; i < g_words.size(); i += ring->width()) {
    ElementList factor(2 * ring->width());
    ring->negate(factor.data(), &g_words[i], 1);
    ring->fill(&factor[ring->width()], ring->one(), 1);
    vanishing = schoolbook_product(*ring, polynomials.polynomial(factor), vanishing);
  }
  if (polynomials.from_roots(g_words) != vanishing) return "roots";

  // In a field the first elements differ by units, and elsewhere some may.
  const size_t count = std::min<std::uint64_t>(f.size(), ring->size());
  const ElementList nodes = first_elements(*ring, count);
  const auto interpolant = polynomials.interpolate(nodes, by_horner(*ring, f.slice(0, count), nodes));
  if (interpolant ? *interpolant != f.slice(0, count) : ring->is_field()) return "interpolant";
  return "";
}

TEST(Polynomials, KeepTheLawsOnEveryKindOfRing) {
  for (const Ring& ring : edge_rings()) {
    const RingSpec& spec = Internals::core(ring);
    const SharedArithmetic arithmetic = make_arithmetic(spec, supported_isa());
    Source source(spec, Source::Style::edgy, 1);
    ElementList g = source.words(40);
    arithmetic->fill(g.data(), arithmetic->one(), 1);
    arithmetic->fill(&g[39 * spec.width()], arithmetic->one(), 1);
    EXPECT_EQ(broken_polynomial_law(arithmetic, source.words(70), g), "") << ring.name();
  }
}

TEST(Polynomials, KeepTheLawsAtAnySizes) {
  check_property([] {
    const Ring ring = draw_ring();
    RC_LOG() << ring.name();
    const RingSpec& spec = Internals::core(ring);
    const size_t most = spec.width() == 1 ? 300 : 70;
    const ElementList f = draw_source(spec).words(draw_size(most));
    const ElementList g = draw_source(spec).words(draw_size(most));
    RC_ASSERT(broken_polynomial_law(make_arithmetic(spec, draw_level()), f, g) == "");
  });
}

TEST(Polynomials, LongProductsTakeFewOperationsAndSumTheLargestEntriesExactly) {
  for (const char* name : {"998244353", "2^61-1", "Z/2^64", "GF(9)"}) {
    const RingSpec spec = Internals::core(Ring::parse(name));
    const SharedArithmetic ring = make_arithmetic(spec, supported_isa());
    PolynomialRing polynomials(ring);
    Source source(spec, Source::Style::largest, 0);
    const UnivariatePolynomial f = polynomials.polynomial(source.words(2049));
    for (const size_t size : {500, 2048}) {
      const UnivariatePolynomial g = polynomials.polynomial(source.words(size));
      const std::uint64_t before = operation_count;
      const UnivariatePolynomial product = polynomials.multiply(f, g);
      EXPECT_LT(operation_count - before, f.size() * g.size() / 4) << name;
      EXPECT_TRUE(product == schoolbook_product(*ring, g, f)) << name;
    }
  }
}

TEST(Polynomials, ServeARingWithoutTransforms) {
  const RingSpec spec = Internals::core(Ring::parse("Z/(2^16000+1)"));
  const SharedArithmetic ring = make_arithmetic(spec, supported_isa());
  ASSERT_FALSE(ring->transform_cost(64, 32).possible);
  Source source(spec, Source::Style::uniform, 1);
  EXPECT_EQ(broken_polynomial_law(ring, source.words(9), source.words(6)), "");
}

TEST(Polynomials, DoNotInterpolateAtNodesThatDifferByAZeroDivisor) {
  const PolynomialRing polynomials(make_arithmetic(Internals::core(Ring::parse("Z/15")), supported_isa()));
  EXPECT_FALSE(polynomials.interpolate({0, 1, 4}, {1, 2, 3}));
  EXPECT_FALSE(polynomials.interpolate({2, 2}, {1, 1}));
  EXPECT_TRUE(polynomials.interpolate({0, 1, 2}, {1, 2, 5}) == polynomials.polynomial({1, 0, 1}));
}

}  // namespace mpeval::testing

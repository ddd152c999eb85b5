#pragma once

#include <array>
#include <cmath>

#include "algorithms/amortized/reduction.hpp"
#include "engine/catalog.hpp"
#include "property_tests/algorithms/amortized/algebra_tests.hpp"

namespace mpeval::testing {

using amortized::Weight;
using amortized::WeightedTerms;
using Exponents = std::vector<std::uint32_t>;

inline std::map<Exponents, Words> as_map(const WeightedTerms& terms, size_t k) {
  const size_t count = terms.exponents.size() / k;
  std::map<Exponents, Words> map;
  for (size_t i = 0; i < count; ++i) {
    const size_t width = terms.coefficients.size() / count;
    const auto exponents = terms.exponents.begin() + i * k;
    const auto coefficient = terms.coefficients.begin() + i * width;
    map[{exponents, exponents + k}] = {coefficient, coefficient + width};
  }
  return map;
}

/// All the monomials up to a degree, in the weight's order.
inline std::vector<Exponents> monomials_up_to(const Weight& weight, std::uint64_t degree) {
  std::vector<Exponents> all{Exponents(weight.size())};
  for (size_t i = 0; i < weight.size(); ++i) {
    for (size_t j = 0; j < all.size(); ++j) {
      Exponents next = all[j];
      ++next[i];
      if (weight.degree(next.data()) <= degree) all.push_back(next);
    }
  }
  std::ranges::sort(
      all, {}, [&](const Exponents& e) { return std::pair(weight.degree(e.data()), Exponents(e.rbegin(), e.rend())); });
  return all;
}

inline Words monomial_values(const Arithmetic& field, const Table& points, const Weight& weight,
                             const Exponents& exponents) {
  Words values(points.rows * field.width());
  field.fill(values.data(), field.one(), points.rows);
  for (size_t i = 0; i < weight.size(); ++i) {
    const Words y = amortized::PointRange{&points, 0, points.rows}.coordinates(weight.variables[i]);
    for (size_t e = 0; e < exponents[i]; ++e) field.multiply(values.data(), values.data(), y.data(), points.rows);
  }
  return values;
}

/// The first linear dependency among the monomials' values.
inline std::map<Exponents, Words> first_dependency(const Arithmetic& field, const Table& points, const Weight& weight) {
  const size_t width = field.width();
  std::vector<Exponents> monomials;
  for (std::uint64_t degree = 1; monomials.size() <= points.rows; degree *= 2)
    monomials = monomials_up_to(weight, degree);
  Span span(field, points.rows);
  for (size_t i = 0;; ++i) {
    Words vector = monomial_values(field, points, weight, monomials[i]);
    vector.resize((2 * points.rows + 1) * width);
    field.fill(&vector[(points.rows + i) * width], field.one(), 1);
    if (span.add(vector)) continue;
    std::map<Exponents, Words> terms;
    for (size_t j = 0; j <= i; ++j) {
      const Word* coefficient = &vector[(points.rows + j) * width];
      if (!field.is_zero(coefficient)) terms[monomials[j]] = {coefficient, coefficient + width};
    }
    return terms;
  }
}

inline Weight draw_weight(size_t variables, size_t most_exponent = 12) {
  std::vector<Power> monomial;
  for (size_t v = 0; v < variables; ++v) {
    if (draw(0, 4) != 4 || (monomial.empty() && v + 1 == variables)) monomial.push_back({v, draw(1, most_exponent)});
  }
  return amortized::find_owner(monomial).weight;
}

inline amortized::Scope whole_scope(size_t variables) {
  amortized::Scope scope{std::vector<size_t>(variables), variables};
  std::iota(scope.variables.begin(), scope.variables.end(), 0);
  return scope;
}

inline Table draw_some_points(const RingSpec& ring, size_t variables, size_t most) {
  Source source(ring, draw(0, 3) == 3 ? Source::Style::edgy : Source::Style::uniform, draw(0, 1000));
  const auto layout = draw(0, 1) == 0 ? Layout::random : static_cast<Layout>(draw(1, 6));
  return make_points(ring, variables, draw(1, most), layout, source);
}

TEST(Amortized, TheOwnerIsTheFirstWeightOfLeastDegree) {
  for (std::uint64_t code = 0; code < 1000; ++code) {
    const std::vector<Power> e{{0, code % 10 + 1}, {1, code / 10 % 10 + 1}, {2, code / 100 * 3 + 1}};
    std::pair<double, std::array<int, 3>> best{1e9, {}};
    for (int a = -6; a <= 6; ++a) {
      for (int b = -6; b <= 6; ++b) {
        const double degree =
            std::ldexp(e[0].exponent, a) + std::ldexp(e[1].exponent, b) + std::ldexp(e[2].exponent, -a - b);
        best = std::min(best, {degree, {a, b, -a - b}});
      }
    }
    const auto [weight, degree] = amortized::find_owner(e);
    ASSERT_EQ(degree, best.first);
    ASSERT_TRUE(std::ranges::is_sorted(weight.factors));
    for (size_t i = 0; i < 3; ++i) {
      ASSERT_EQ(weight.factors[i], 1 << (best.second.at(weight.variables[i]) - std::ranges::min(best.second))) << code;
    }
  }
}

TEST(Amortized, AMemberVanishesEqualsTheOraclesAndKeepsTheDegreeBound) {
  check_property([] {
    const Ring ring = draw_ring(Rings::fields);
    const RingSpec& spec = Internals::core(ring);
    const SharedArithmetic field = make_arithmetic(spec, draw_level());
    const size_t variables = draw(1, 4);
    const Table points = draw_some_points(spec, variables, is_slow(spec) ? 20 : 200);
    const Weight weight = draw_weight(variables);
    const WeightedTerms member = amortized::simplest_polynomial(field, {&points, 0, points.rows}, weight);
    const auto terms = as_map(member, weight.size());
    RC_ASSERT(terms == first_dependency(*field, points, weight));

    // The weights have product 1 before scaling, so deg^k <= k! N becomes this.
    double bound = points.rows;
    for (size_t i = 0; i < weight.size(); ++i) bound *= (i + 1.0) * weight.factors[i];
    RC_ASSERT(std::pow(weight.degree(member.exponents.data()), weight.size()) <= bound);
    Words sums(points.rows * spec.width());
    for (const auto& [exponents, coefficient] : terms) {
      RC_ASSERT(weight.degree(exponents.data()) <= weight.degree(member.exponents.data()));
      const Words values = monomial_values(*field, points, weight, exponents);
      field->multiply_add(sums.data(), values.data(), single(coefficient.data()), each(sums.data()), points.rows);
    }
    RC_ASSERT(sums == Words(sums.size()));
  });
}

TEST(Amortized, ABasisHasTheMemberOfEveryOwner) {
  check_property([] {
    const Ring ring = draw_ring(Rings::fields);
    const RingSpec& spec = Internals::core(ring);
    const SharedArithmetic field = make_arithmetic(spec, draw_level());
    const size_t variables = draw(1, is_slow(spec) ? 3 : 4);
    const Table points = draw_some_points(spec, variables, (is_slow(spec) ? 24 : 120) / variables / variables);
    const amortized::PointRange range{&points, 0, points.rows};
    const amortized::HeterogeneousBasis basis(field, range, whole_scope(variables));
    for (size_t trial = 0; trial < 10; ++trial) {
      const Weight weight = draw_weight(variables, size_t{4} << trial);
      RC_ASSERT(as_map(basis.member(weight), weight.size()) ==
                as_map(amortized::simplest_polynomial(field, range, weight), weight.size()));
    }
  });
}

/// Four times the points should take 16 times the operations. Without balancing it is nearer 32.
TEST(Amortized, AMembersCostIsQuadraticOnRandomAndOnSpecialPoints) {
  const RingSpec spec = Internals::core(Ring::parse("998244353"));
  const SharedArithmetic field = make_arithmetic(spec, supported_isa());
  for (const std::string layout : {"random", "lines", "grid"}) {
    const auto operations = [&](size_t side) {
      Source source(spec, Source::Style::uniform, 1);
      const Words x = source.words(side * side);
      const Words y = source.words(side * side);
      Table points(spec, side * side, 2);
      for (size_t i = 0; i < points.rows; ++i) {
        points.store_column(&x[layout == "grid" ? i % side : i], 0, i, 1);
        points.store_column(&y[layout == "random" ? i : i / side], 1, i, 1);
      }
      const std::uint64_t before = operation_count;
      amortized::simplest_polynomial(field, {&points, 0, points.rows}, {{0, 1}, {1, 1}});
      return static_cast<double>(operation_count - before);
    };
    EXPECT_LT(operations(50) / operations(25), 22) << layout;
  }
}

/// Cancels the highest multiple of the leading monomial, again and again.
inline std::map<Exponents, Words> remainder_by_terms(const Arithmetic& field, const Weight& weight,
                                                     std::uint64_t degree, const WeightedTerms& dividend,
                                                     const WeightedTerms& divisor) {
  const size_t k = weight.size();
  std::map<Exponents, Words> rest = as_map(dividend, k);
  const std::map<Exponents, Words> terms = as_map(divisor, k);
  std::vector<Exponents> monomials = monomials_up_to(weight, degree);
  std::ranges::reverse(monomials);
  Words factor(field.width());
  for (const Exponents& e : monomials) {
    if (!std::equal(e.begin(), e.end(), divisor.exponents.begin(), std::greater_equal())) continue;
    field.negate(factor.data(), rest.at(e).data(), 1);
    for (const auto& [exponents, coefficient] : terms) {
      Exponents product = exponents;
      for (size_t i = 0; i < k; ++i) product[i] += e[i] - divisor.exponents[i];
      Word* sum = rest.at(product).data();
      field.multiply_add(sum, coefficient.data(), single(factor.data()), each(sum), 1);
    }
  }
  std::erase_if(rest, [&](const auto& term) { return field.is_zero(term.second.data()); });
  return rest;
}

TEST(Amortized, PackedDivisionAgreesWithCancellingTermByTerm) {
  check_property([] {
    const Ring ring = draw_ring(Rings::fields);
    const RingSpec& spec = Internals::core(ring);
    const SharedArithmetic field = make_arithmetic(spec, draw_level());
    const Weight weight = draw_weight(3);
    const Table points = draw_some_points(spec, 3, is_slow(spec) ? 10 : 120);
    const WeightedTerms divisor = amortized::simplest_polynomial(field, {&points, 0, points.rows}, weight);
    const std::uint64_t degree = weight.degree(divisor.exponents.data()) + draw(0, weight.size() == 1 ? 300 : 14);
    WeightedTerms dividend;
    for (const Exponents& e : monomials_up_to(weight, degree))
      dividend.exponents.insert(dividend.exponents.end(), e.begin(), e.end());
    dividend.coefficients = draw_source(spec).words(dividend.exponents.size() / weight.size());
    amortized::Divider divider(field, 1e9);
    RC_ASSERT(as_map(divider.remainder(weight, dividend, divisor), weight.size()) ==
              remainder_by_terms(*field, weight, degree, dividend, divisor));
  });
}

/// Checks the README's bounds: on the divisions, and on each monomial that has all the variables.
inline Terms reduced(const RingSpec& ring, const Terms& terms, const Table& points) {
  const SharedArithmetic field = make_arithmetic(ring, supported_isa());
  amortized::Reducer reducer(field, 1e9);
  amortized::Dictionary& dictionary = reducer.dictionary();
  amortized::NumberedTerms numbered{{}, words_of(*terms.coefficients)};
  const size_t n = points.columns;
  double highest = 0;
  terms.support->for_each([&](size_t /*position*/, Monomial m) {
    numbered.monomials.push_back(dictionary.number(m));
    if (m.size() == n) highest = std::max(highest, dictionary.entry(numbered.monomials.back()).degree);
  });
  const auto [remainder, divisions] = reducer.reduce(numbered, {field, {&points, 0, points.rows}, whole_scope(n)});

  std::set<std::uint32_t> owners;
  for (size_t number = 0; number < dictionary.size(); ++number) owners.insert(dictionary.entry(number).owner);
  owners.erase(amortized::Dictionary::no_owner);
  RC_ASSERT(divisions <= owners.size());
  const double k = n;
  const double delta = std::pow(std::tgamma(k + 1) * points.rows, 1 / k);
  const double bound = delta * std::pow(std::max(2 * delta, highest / std::max(k - 1, 1.0)), k - 1);
  MonomialList monomials;
  for (const std::uint32_t number : remainder.monomials) {
    const Monomial monomial = dictionary.monomial(number);
    double product = 1;
    for (const Power& power : monomial) product *= power.exponent;
    RC_ASSERT(monomial.size() < n || product < bound);
    monomials.push_back(monomial);
  }
  return Terms::collect(ring, n, monomials, remainder.coefficients.data());
}

TEST(Amortized, ARemainderKeepsItsNodesValuesAndTheSizeBound) {
  check_property([] {
    const Ring ring = draw_ring(Rings::fields);
    const RingSpec& spec = Internals::core(ring);
    const size_t variables = draw(1, 3);
    std::vector<std::uint64_t> degrees(variables);
    for (std::uint64_t& degree : degrees)
      degree = draw(0, (variables == 1 ? 400 : variables == 2 ? 40 : 9) / (is_slow(spec) ? 3 : 1));
    Terms terms(Support::box(degrees), draw_source(spec).elements(box_size(degrees)));
    // A path down a tree: each node has the first half of its parent's points.
    for (Table points = draw_some_points(spec, variables, is_slow(spec) ? 8 : 40); points.rows > 0; points.rows /= 2) {
      const Terms remainder = reduced(spec, terms, points);
      RC_ASSERT(reference::evaluate({spec, {remainder}}, points) == reference::evaluate({spec, {terms}}, points));
      terms = remainder;
    }
  });
}

TEST(Amortized, ReproducesTheWorkedVector) {
  const Ring ring = Ring::parse("101");
  const SharedArithmetic field = make_arithmetic(Internals::core(ring), supported_isa());
  const Points points = Points::parse(ring, "0,0\n0,1\n1,0\n2,3\n0,1");
  const auto member = [&](const Weight& weight) {
    return as_map(amortized::simplest_polynomial(field, {&Internals::core(points), 0, 5}, weight), weight.size());
  };
  using Map = std::map<Exponents, Words>;
  EXPECT_EQ(member({{0, 1}, {1, 1}}), (Map{{{1, 1}, {1}}, {{2, 0}, {98}}, {{1, 0}, {3}}}));
  EXPECT_EQ(member({{0, 1}, {1, 4}}), (Map{{{3, 0}, {1}}, {{2, 0}, {98}}, {{1, 0}, {2}}}));
  EXPECT_EQ(member({{1, 0}, {1, 4}}), (Map{{{3, 0}, {1}}, {{2, 0}, {97}}, {{1, 0}, {3}}}));
  EXPECT_EQ(member({{1}, {1}}), (Map{{{3}, {1}}, {{2}, {97}}, {{1}, {3}}}));

  const Polynomial f = Polynomial::parse(ring, "x^3*y^2 + 2*x*y^4 + x^5 + 7");
  EXPECT_EQ(evaluate(f, points, {.algorithm = "amortized", .depth = 3}).to_array(), (Words{7, 7, 8, 31, 7}));
  const Terms remainder = reduced(Internals::core(ring), Internals::core(f).members[0], Internals::core(points));
  EXPECT_EQ(words_of(reference::evaluate({Internals::core(ring), {remainder}}, Internals::core(points)).cells),
            (Words{7, 7, 8, 31, 7}));
  EXPECT_EQ(remainder.support->degrees(), (Words{2, 2}));
}

TEST(Amortized, AgreesWithTheReferenceAtAnyDepthAndInEachForm) {
  Coverage coverage;
  check_property(
      [&] {
        const Ring ring = draw_ring(Rings::fields);
        const RingSpec& spec = Internals::core(ring);
        Settings settings{draw_level(), static_cast<unsigned>(draw(1, 3))};
        settings.one_off = static_cast<OneOff>(draw(0, 2));
        if (draw(0, 2) != 0) settings.depth = draw(1, 9);
        const size_t variables = draw(settings.one_off == OneOff::slices ? 3 : 1, 6);
        const Limits limits{
            .terms = is_slow(spec) ? 20U : 100U, .points = is_slow(spec) ? 12U : 90U, .huge_exponents = false};
        const Polynomials polynomials = draw_polynomials(spec, variables, limits);
        const Table points = draw_points(spec, variables, limits);
        RC_PRE(estimate_of("amortized", Shape::of(polynomials, points.rows), settings).seconds < 0.1);
        RC_LOG() << describe(ring, polynomials) << "; " << points.rows << " points";
        Details details;
        RC_ASSERT(run("amortized", polynomials, points, settings, &details) ==
                  reference::evaluate(polynomials, points));
        coverage.add("amortized", spec);
        if (std::get<std::uint64_t>(details["sliced_variables"]) > 1) coverage.add("amortized", "several sliced");
        // Deeper trees count as depth 3.
        coverage.add_depth("amortized", std::min<std::uint64_t>(std::get<std::uint64_t>(details["depth"]), 3));
        coverage.add("amortized", std::array{"whole", "chunks", "slices"}.at(static_cast<size_t>(settings.one_off)));
      },
      2);
  coverage.expect("amortized", Coverage::fields);
  coverage.expect("amortized", {"depth 1", "depth 2", "depth 3", "whole", "chunks", "slices", "several sliced"});
}

/// Checks every value, and returns one of the details.
inline std::uint64_t detail(const char* key, const RandomPolynomial& shape, size_t points, Options options = {}) {
  const Ring ring = Ring::parse("65521");
  options.algorithm = "amortized";
  options.verify = Verify::all;
  const Values values =
      evaluate(Polynomial::random(ring, shape, 1), Points::random(ring, shape.degrees.size(), points, 2), options);
  return std::get<std::uint64_t>(values.statistics().details.at(key));
}

TEST(Amortized, CutsThePointsAsThePaperDoes) {
  EXPECT_EQ(detail("depth", {{23, 23}}, 512), 4);
  EXPECT_EQ(detail("trees", {{9, 9}}, 400), 4);
  // For t terms, a chunk has t^(1/2) points if its tree has two variables, and t^(3/7) if it has three.
  EXPECT_EQ(detail("trees", {{9, 9}}, 400, {.one_off = OneOff::chunks}), 40);
  EXPECT_EQ(detail("trees", {{3, 3, 3}}, 48, {.one_off = OneOff::chunks}), 8);
  EXPECT_EQ(detail("trees", {{3, 3, 3}}, 48, {.one_off = OneOff::slices}), 6);
}

TEST(Amortized, SlicesTheVariablesPastFourAndSaysSo) {
  EXPECT_EQ(detail("sliced_variables", {Words(4, 1)}, 6), 0);
  EXPECT_EQ(detail("sliced_variables", {{1, 0, 1, 1, 0, 1}}, 6), 0);
  EXPECT_EQ(detail("sliced_variables", {{3, 1, 2, 1, 2, 1, 3}}, 6), 3);
  EXPECT_EQ(detail("sliced_variables", {Words(30, 2), 2}, 20), 26);
  EXPECT_EQ(detail("sliced_variables", {{3, 3, 3}}, 48, {.one_off = OneOff::slices}), 1);
}

TEST(Amortized, RefusesWhatItCannotDo) {
  const auto attempt = [](const char* name, const char* text, Options options = {}) {
    const Ring ring = Ring::parse(name);
    options.algorithm = "amortized";
    return evaluate(Polynomial::parse(ring, text), Points::parse(ring, "1,2"), options);
  };
  EXPECT_EQ(attempt("11", "x*y").text(0), "2");
  EXPECT_THROW(attempt("Z/10", "x*y"), LimitError);
  EXPECT_THROW(attempt("11", "x*y", {.depth = 0}), LimitError);
  EXPECT_THROW(attempt("11", "x*y", {.one_off = OneOff::slices}), LimitError);
  EXPECT_THROW(attempt("11", "x^4000000000*y"), LimitError);
  EXPECT_THROW(attempt("11", "x^1000000*y^1000000"), LimitError);
}

}  // namespace mpeval::testing

#pragma once

#include <future>
#include <tuple>

#include "api/arrays.hpp"
#include "core/phases.hpp"
#include "engine/catalog.hpp"
#include "mpeval/extend.hpp"
#include "mpeval/properties.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing::registered {

using extend::Array;
using Arrays = std::vector<Array>;
using Words = std::vector<std::uint64_t>;

/// The message of the InputError that the work throws.
inline std::string complaint(const std::function<void()>& work) try {
  work();
  return "no error";
} catch (const InputError& error) {
  return error.what();
}

inline Array value_of(const extend::Terms& f, const Arrays& x) {
  Array sum(x[0].ring(), x[0].size());
  for (size_t t = 0; t < f.coefficients.size(); ++t) {
    Array term = f.coefficients.slice(t);
    for (size_t v = 0; v < x.size(); ++v) {
      const extend::Phase phase("powers");
      for (size_t e = 0; e < f.exponents[t * x.size() + v]; ++e) term = term * x[v];
    }
    sum = sum + term;
  }
  return sum;
}

/// Registers a sum of terms that claims to take no time, and whose values `spoil` may change.
inline Options add(const std::string& name, const std::function<void(Arrays&)>& spoil = {}, size_t most_degree = 40) {
  extend::register_algorithm(
      {.name = name,
       .cost = "a product per term and degree",
       .phases = {"powers"},
       .refusal = [=](const extend::Job& job) { return job.total_degree > most_degree ? "too high" : ""; },
       .seconds = [](const extend::Job&) { return 0; },
       .prepare = [=](const extend::Job&, std::vector<extend::Terms> members) -> extend::Evaluation {
         return [=, members = std::move(members)](const Arrays& x) {
           Arrays values;
           for (const extend::Terms& f : members) values.push_back(value_of(f, x));
           if (spoil) spoil(values);
           return values;
         };
       }});
  return {.algorithm = name, .verify = Verify::all};
}

class Registered : public ::testing::Test {
 protected:
  const Ring ring = Ring::parse("101");
  const Polynomial f = Polynomial::sparse(ring, 2, Words{9, 1, 0, 0}, Words{3, 5});
  const Points points = Points::from_array(ring, 2, Words{1, 2, 0, 4, 1, 1});
  const Words expected{11, 5, 8};
};

TEST_F(Registered, WorksByNameAndIsNeverChosen) {
  const Options options = add("by-name");
  const Evaluator evaluator(f, options);
  // Entries keep their addresses while others come, from any thread.
  auto more = std::async([] {
    for (int i = 0; i < 40; ++i) add("more-" + std::to_string(i));
  });
  EXPECT_EQ(evaluate(f, points, options).to_array(), expected);
  more.get();
  EXPECT_EQ(evaluator(points).to_array(), expected);
  EXPECT_EQ(Evaluator(points, f, options)(f).to_array(), expected);
  EXPECT_EQ(evaluate(f, Grid::all(ring, 2), options).statistics().algorithm, "by-name");
  EXPECT_EQ(std::ranges::count(algorithms(), "by-name", &AlgorithmInfo::name), 1);
  EXPECT_EQ(algorithms().back().cost, "a product per term and degree");
  EXPECT_THROW(evaluate(Polynomial::parse(ring, "x^41*y"), points, options), LimitError);

  const std::vector<Prediction> predictions = predict(ring, {{9, 9}}, 1000);
  EXPECT_EQ(predictions.back().seconds, 0);
  EXPECT_LT(std::ranges::find(predictions, true, &Prediction::chosen) - predictions.begin(), catalog().size());
}

TEST_F(Registered, CountsByPhase) {
  const Options options = add("counted", [](Arrays&) { extend::count_operations(1000); });
  const Statistics statistics = evaluate(f, points, options).statistics();
  EXPECT_EQ(statistics.phases, (PhaseCounts{{"powers", 10 * 3}, {"other", 2 * 3 + 1000}}));
}

TEST_F(Registered, MistakesAreErrors) {
  add("taken");
  for (const char* name : {"taken", "horner", "auto"})
    EXPECT_EQ(complaint([&] { add(name); }), "there is already an algorithm named '" + std::string(name) + "'");
  for (const char* name : {"", "Upper", "9th", "-a", "_a", "a,b", "a b", "a/b"})
    EXPECT_NE(complaint([&] { add(name); }).find("cannot name an algorithm"), std::string::npos) << name;
  EXPECT_EQ(complaint([] { extend::register_algorithm({.name = "a"}); }),
            "the algorithm 'a' needs a function `seconds`");

  const auto with = [&](const char* name, const std::function<void(Arrays&)>& spoil) {
    return complaint([&] { evaluate(f, points, add(name, spoil)); });
  };
  EXPECT_EQ(with("none", [](Arrays& v) { v.clear(); }), "none returned 0 arrays of values for 1 polynomial");
  EXPECT_EQ(with("short", [](Arrays& v) { v[0] = v[0].slice(0); }), "short returned 1 value for 3 points");
  EXPECT_EQ(with("alien", [](Arrays& v) { v[0] = Array(Ring::parse("2^127-1"), 3); }).find("alien returned values"), 0);
  EXPECT_EQ(with("unlisted", [](Arrays&) { const extend::Phase phase("sums"); }),
            "'sums' is not among the phases that unlisted lists");
  EXPECT_THROW(evaluate(f, points, add("wrong", [&](Arrays& v) { v[0] = v[0] + Array(ring, 1, 1); })),
               VerificationError);

  extend::Algorithm hollow{.name = "hollow",
                           .phases = {"a;b"},
                           .seconds = [](const extend::Job& job) { return job.depth ? -1 : 1; },
                           .prepare = [](const auto&...) { return extend::Evaluation(); }};
  EXPECT_THROW(extend::register_algorithm(hollow), InputError);
  hollow.phases.clear();
  extend::register_algorithm(hollow);
  EXPECT_EQ(complaint([&] { evaluate(f, points, {.algorithm = "hollow"}); }).find("hollow returned an empty"), 0);
  EXPECT_EQ(complaint([&] { evaluate(f, points, {.algorithm = "hollow", .depth = 1}); }).find("hollow returned an est"),
            0);
}

TEST_F(Registered, ArraysRefuseWrongSizesValuesAndRings) {
  Array a = Array::from_packed(ring, Words{1, 2, 3, 100});
  const Array other(Ring::parse("GF(2^127-1)[a]/(a^2+1)"), 4, 1);
  const Array three(ring, 3, 1);
  const std::function<void()> mistakes[] = {[&] { a + three; },
                                            [&] { multiply_add(a.slice(0), a, three); },
                                            [&] { operator*(a, other); },
                                            [&] { a.set(0, other); },
                                            [&] { a.set(2, three); },
                                            [&] { a.slice(4); },
                                            [&] { a.slice(5, 0); },
                                            [&] { a.slice(0, 3, size_t{1} << 63); },
                                            [&] { multiply_polynomials(a, other); },
                                            [&] { divide_polynomials(a, Array(ring, 0)); },
                                            [&] {
                                              divide_polynomials(a, Array::from_packed(ring, Words{1, 0}));
                                            },
                                            [&] { Array::from_packed(ring, Words{101}); },
                                            [&] {
                                              Array::from_packed(Ring::parse("2^64+13"), Words{13, 1});
                                            },
                                            [&] { Array::from_packed(other.ring(), Words{1}); }};
  for (const auto& mistake : mistakes) EXPECT_NE(complaint(mistake), "no error") << &mistake - mistakes;
  EXPECT_THROW(Array(other.ring(), size_t{1} << 62), LimitError);

  a.set(0, a.slice(1, 2, 2), 2);
  EXPECT_EQ(a.to_packed(), (Words{2, 2, 100, 100}));
  EXPECT_EQ((three.slice(0) - a).to_packed(), (Words{100, 100, 2, 2}));
  EXPECT_EQ(inverse(Array::from_packed(Ring::parse("Z/10"), Words{3, 4})), std::nullopt);
  const Array taken = std::move(a);
  EXPECT_EQ(a.size() + taken.size(), 4);  // NOLINT(bugprone-use-after-move): it is promised to be empty.
}

TEST_F(Registered, ArraysAgreeWithTheReferenceOverEveryRing) {
  const Options options = add("every-ring");
  check_property([&] {
    const Ring over = draw_ring();
    const RingSpec& spec = Internals::core(over);
    const auto draw_array = [&](size_t size) {
      return Array::from_packed(over, pack_array(over, draw_source(spec).elements(size)));
    };
    const Array x = draw_array(draw(1, 3));
    const auto at_x = [&](const Array& h) {
      if (h.size() == 0) return Array(over, x.size());
      const Polynomial box = Polynomial::box(over, {h.size() - 1}, h.to_packed(), over.words());
      const Points at = Points::from_array(over, 1, x.to_packed(), over.words());
      return Array::from_packed(over, evaluate(box, at, {.algorithm = "reference"}).to_array());
    };
    const Array g = draw_array(draw_size(70));
    Array h = draw_array(1 + draw_size(70));
    h.set(h.size() - 1, Array(over, 1, -1));
    RC_ASSERT(at_x(multiply_polynomials(g, h)) == at_x(g) * at_x(h));
    const extend::Division division = divide_polynomials(g, h);
    RC_ASSERT(division.remainder.size() == h.size() - 1);
    RC_ASSERT(multiply_add(at_x(division.quotient), at_x(h), at_x(division.remainder)) == at_x(g));
    const std::optional<Array> inverses = inverse(x);
    if (inverses) RC_ASSERT(*inverses * x == Array(over, x.size(), 1));
    if (over.is_field() && x.size() == 1) RC_ASSERT(inverses.has_value() == (x != Array(over, 1)));

    const Polynomials members = draw_polynomials(spec, 2, {.terms = 12, .huge_exponents = false});
    if (Shape::of(members, 0).total_degree() > 40) return;
    const Table table = draw_points(spec, 2, {.points = 9});
    RC_ASSERT(run(options.algorithm, members, table, {draw_level()}) == reference::evaluate(members, table));
  });
}

TEST_F(Registered, PropertiesFailAWrongOrIdleAlgorithm) {
  const auto failure = [](const Options& options) {
    ::testing::internal::CaptureStdout();
    const bool passed = check_properties(options.algorithm);
    const std::string printed = ::testing::internal::GetCapturedStdout();
    return passed ? "" : printed;
  };
  const auto spoil_the_third = [](Arrays& v) {
    if (v[0].size() > 2) v[0].set(2, v[0].slice(2) + Array(v[0].ring(), 1, 1));
  };
  EXPECT_NE(failure(add("third", spoil_the_third)).find("Wrong values, first at point 3 of"), std::string::npos);
  EXPECT_NE(failure(add("constants", {}, 0)).find("constants was hardly tried"), std::string::npos);
  EXPECT_THROW(std::ignore = check_properties("nobody"), InputError);
}

}  // namespace mpeval::testing::registered

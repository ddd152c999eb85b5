#pragma once

#include <map>
#include <numeric>

#include "engine/catalog.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing {

/// The entries that take a job and are predicted to be quick at it, but for the reference.
inline std::vector<std::string_view> quick_entries(const Polynomials& polynomials, size_t points) {
  std::vector<std::string_view> names;
  for (const Algorithm& entry : catalog()) {
    const Estimate estimate = estimate_of(entry.name, Shape::of(polynomials, points), {});
    const bool quick = estimate.seconds < 0.02 && estimate.bytes < 1 << 27;
    if (entry.name != "reference" && estimate.refusal.empty() && quick) names.push_back(entry.name);
  }
  return names;
}

inline std::string_view draw_entry(const Polynomials& polynomials, size_t points) {
  const std::vector<std::string_view> names = quick_entries(polynomials, points);
  RC_PRE(!names.empty());
  const std::string_view name = names[draw(0, names.size() - 1)];
  RC_LOG() << name << "\n";
  return name;
}

/// Fewer terms and points where an element is long, to keep the reference quick.
inline Limits limits_for(const RingSpec& ring) {
  const bool slow = ring.is_extension() || ring.width() > 1;
  return {.terms = slow ? 80U : 400U, .points = slow ? 80U : 600U};
}

TEST(Catalog, AgreesWithTheReferenceAtEveryLevel) {
  std::map<std::string_view, size_t> runs;
  size_t cases = 0;
  Coverage coverage;
  check_property(
      [&] {
        const Ring ring = draw_ring();
        const RingSpec& spec = Internals::core(ring);
        const size_t variables = draw(1, draw(0, 4) == 4 ? 9 : 3);
        const Polynomials polynomials = draw_polynomials(spec, variables, limits_for(spec));
        const Table points = draw_points(spec, variables, limits_for(spec));
        const unsigned threads = draw(1, 3);
        RC_LOG() << describe(ring, polynomials) << "; " << points.rows << " points\n";
        const Table expected = reference::evaluate(polynomials, points);
        ++cases;
        for (const std::string_view name : quick_entries(polynomials, points.rows)) {
          ++runs[name];
          coverage.add(name, spec);
          // A longer run takes the levels in turn, from case to case.
          std::vector<Isa> levels = vector_levels();
          if (estimate_of(name, Shape::of(polynomials, points.rows), {}).seconds > 0.002) {
            levels = {levels[cases % levels.size()]};
          }
          for (const Isa level : levels) {
            RC_LOG() << name << " at " << isa_name(level) << "\n";
            RC_ASSERT(run(name, polynomials, points, {level, threads}) == expected);
          }
        }
      },
      4);
  for (const Algorithm& entry : catalog()) {
    if (entry.name == "reference") continue;
    EXPECT_GE(runs[entry.name], cases / 50) << entry.name << " was hardly tried";
  }
  // The entries that are slow over most rings have properties of their own.
  for (const char* name : {"horner", "direct", "yates", "trimmed", "nusken-ziegler"})
    coverage.expect(name, Coverage::fields);
  for (const char* name : {"horner", "direct", "yates", "trimmed"}) coverage.expect(name, Coverage::other_rings);
}

TEST(Catalog, EvaluatesEveryTinyPolynomialEverywhere) {
  for (const char* name : {"2", "3"}) {
    const Ring ring = Ring::parse(name);
    const std::uint64_t r = Internals::core(ring).characteristic[0];
    std::vector<std::uint64_t> coefficients;
    std::vector<std::uint64_t> coordinates;
    std::vector<std::uint64_t> expected;
    for (std::uint64_t i = 0; i < r * r * r * r; ++i) {
      coefficients.insert(coefficients.end(), {i % r, i / r % r, i / r / r % r, i / r / r / r});
    }
    for (std::uint64_t x = 0; x < r; ++x) {
      for (std::uint64_t y = 0; y < r; ++y) {
        coordinates.insert(coordinates.end(), {x, y});
        for (const std::uint64_t* c = coefficients.data(); c != std::to_address(coefficients.end()); c += 4) {
          expected.push_back((c[0] + c[1] * y + c[2] * x + c[3] * x * y) % r);
        }
      }
    }
    const Polynomial all = Polynomial::box(ring, {1, 1}, coefficients);
    const Points points = Points::from_array(ring, 2, coordinates);
    for (const Algorithm& entry : catalog()) {
      if (!estimate_of(entry.name, Shape::of(Internals::core(all), points.size()), {}).refusal.empty()) continue;
      EXPECT_EQ(evaluate(all, points, {.algorithm = std::string(entry.name)}).to_array(), expected) << entry.name;
    }
  }
}

TEST(Catalog, ValuesAreLinearInThePolynomial) {
  check_property([] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const SharedArithmetic arithmetic = make_arithmetic(spec, supported_isa());
    const size_t variables = draw(1, 4);
    const Terms f = draw_terms(spec, variables, {.terms = 2000});
    const size_t size = f.support->size();
    const std::vector<Word> g = draw_source(spec).words(size);
    const std::vector<Word> c = draw_source(spec).words(1);
    std::vector<Word> sum = words_of(*f.coefficients);
    arithmetic->multiply_add(sum.data(), sum.data(), single(c.data()), each(g.data()), size);
    const Table points = draw_points(spec, variables, {.points = 1000});
    const std::string_view name = draw_entry({spec, {f}}, points.rows);
    const auto values = [&](const std::vector<Word>& words) {
      const Terms terms(f.support, ElementArray::from_words(spec, words.data(), size));
      return words_of(run(name, {spec, {terms}}, points, {supported_isa()}).cells);
    };
    std::vector<Word> expected = values(words_of(*f.coefficients));
    arithmetic->multiply_add(expected.data(), expected.data(), single(c.data()), each(values(g).data()), points.rows);
    RC_ASSERT(values(sum) == expected);
  });
}

TEST(Catalog, ValuesOfAProductAreProductsOfValues) {
  check_property([] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const std::vector<std::string> names{"x", "y", "z"};
    std::string factors[2];
    for (std::string& factor : factors) {
      std::ostringstream text;
      text << Internals::polynomial(ring, {spec, {draw_terms(spec, 3, {.terms = 30, .huge_exponents = false})}}, names);
      factor = "(" + text.str().substr(0, text.str().size() - 1) + ")";
    }
    const Polynomial all =
        Polynomial::parse(ring, factors[0] + ", " + factors[1] + ", " + factors[0] + "*" + factors[1], {names});
    const Table points = draw_points(spec, 3);
    const Table values =
        run(draw_entry(Internals::core(all), points.rows), Internals::core(all), points, {supported_isa()});
    std::vector<std::vector<Word>> columns(3, std::vector<Word>(points.rows * spec.width()));
    for (size_t i = 0; i < 3; ++i) values.load_column(columns[i].data(), i, 0, points.rows);
    make_arithmetic(spec, supported_isa())
        ->multiply(columns[0].data(), columns[0].data(), columns[1].data(), points.rows);
    RC_ASSERT(columns[0] == columns[2]);
  });
}

/// Row i is row rows[i] of the table, with its columns in reverse order if asked.
inline Table permuted(const RingSpec& ring, const Table& table, const std::vector<std::uint32_t>& rows, bool reverse) {
  Table result(ring, table.rows, table.columns);
  std::vector<Word> column(table.rows * ring.width());
  for (size_t v = 0; v < table.columns; ++v) {
    table.cells.gather(column.data(), rows, v, table.columns);
    result.store_column(column.data(), reverse ? table.columns - 1 - v : v, 0, table.rows);
  }
  return result;
}

inline Terms with_variables_reversed(const RingSpec& ring, const Terms& terms) {
  const size_t variables = terms.support->variables();
  MonomialList monomials;
  terms.support->for_each([&](size_t /*position*/, Monomial monomial) {
    std::vector<Power> reversed(monomial.rbegin(), monomial.rend());
    for (Power& power : reversed) power.variable = variables - 1 - power.variable;
    monomials.push_back(reversed);
  });
  return Terms::collect(ring, variables, monomials, words_of(*terms.coefficients).data());
}

TEST(Catalog, TheOrderOfPointsAndOfVariablesDoesNotMatter) {
  check_property([] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const size_t variables = draw(1, 4);
    const Polynomials f{spec, {draw_terms(spec, variables, {.terms = 2000})}};
    const Polynomials reversed{spec, {with_variables_reversed(spec, f.members[0])}};
    const Table points = draw_points(spec, variables, {.points = 1000});
    std::vector<std::uint32_t> rows(points.rows);
    std::iota(rows.begin(), rows.end(), 0);
    std::shuffle(rows.begin(), rows.end(), std::mt19937_64(draw(0, 1000)));
    const std::string_view name = draw_entry(f, points.rows);
    const std::string_view other = draw_entry(reversed, points.rows);
    RC_ASSERT(run(other, reversed, permuted(spec, points, rows, true), {supported_isa()}) ==
              permuted(spec, run(name, f, points, {supported_isa()}), rows, false));
  });
}

TEST(Catalog, CountsOperationsWhateverTheThreadsAndLevel) {
  const Ring ring = Ring::parse("998244353");
  const Polynomial f = Polynomial::random(ring, {{63, 63}}, 1);
  const Points points = Points::random(ring, 2, 4096, 2);
  const auto count = [&](const char* name, unsigned threads, const char* level) {
    return evaluate(f, points, {.algorithm = name, .threads = threads, .isa = level}).statistics().operations;
  };
  EXPECT_EQ(count("horner", 1, "baseline"), 4096 * (4096 - 1));
  EXPECT_EQ(count("horner", 3, "avx512"), 4096 * (4096 - 1));
  EXPECT_NEAR(count("direct", 2, "avx512"), 4096 * 4096, 4096 * 400);
}

TEST(Catalog, OneFrequentCoordinateDoesNotPassForAGrid) {
  const RingSpec ring = Internals::core(Ring::parse("998244353"));
  Source source(ring, Source::Style::uniform, 1);
  const auto choice = [&](Layout layout) {
    const Table points = make_points(ring, 2, 160'000, layout, source);
    const Shape shape{ring, {std::make_shared<Support>(Support::box({1023, 1023}))}, points.rows, &points};
    return choice_for(shape, {supported_isa()});
  };
  EXPECT_EQ(choice(Layout::grid), "yates");
  EXPECT_EQ(choice(Layout::axes), "nusken-ziegler");
}

TEST(Catalog, PlansByPredictedTimeWithinTheMemory) {
  const RingSpec ring = Internals::core(Ring::parse("998244353"));
  const auto choice = [&](std::uint64_t degree, size_t points, std::uint64_t memory) {
    const Shape shape{ring, {std::make_shared<Support>(Support::box({degree, degree}))}, points};
    return choice_for(shape, {supported_isa(), 1, memory});
  };
  EXPECT_EQ(choice(1023, 1 << 20, too_many), "nusken-ziegler");
  EXPECT_EQ(choice(1023, 1, too_many), "yates");
  EXPECT_NE(choice(1023, 1 << 20, 12 << 20), "reference");
  EXPECT_THROW(choice(1023, 1 << 20, 1 << 20), LimitError);
}

}  // namespace mpeval::testing

#pragma once

#include <numeric>

#include "api/arrays.hpp"
#include "property_tests/grids/axis_tests.hpp"

namespace mpeval::testing {

using Words = std::vector<std::uint64_t>;

inline Options draw_options(const char* algorithm) {
  return {
      .algorithm = algorithm, .threads = static_cast<unsigned>(draw(1, 3)), .isa = std::string(isa_name(draw_level()))};
}

/// A whole product, with nodes that differ by units if asked.
inline Grid draw_product(const Ring& ring, size_t variables, bool separate) {
  const RingSpec& spec = Internals::core(ring);
  std::vector<Words> lists;
  for (size_t room = is_slow(spec) ? 60 : 400; lists.size() < variables;) {
    const size_t count = 1 + draw(0, std::min<size_t>(room - 1, variables > 3 ? 2 : 24));
    const ElementList nodes = separate ? separate_nodes(spec, count, draw(0, 99)) : draw_source(spec).words(count);
    lists.push_back(pack_array(ring, ElementArray::from_words(spec, nodes.data(), nodes.size() / spec.width())));
    room /= count;
  }
  return Grid::from_arrays(ring, lists, ring.words());
}

/// The grid itself, a trimmed part, or the divisors of a few indices in any order.
inline Grid draw_part(const Grid& whole) {
  const Support& box = *Internals::data(whole).indices;
  const size_t kind = draw(0, 3);
  if (kind < 3) return kind == 0 ? whole : whole.trimmed(draw(0, box.total_degree()));
  std::vector<Words> corners(draw(1, 3));
  for (Words& corner : corners) {
    for (const std::uint64_t degree : box.degrees()) corner.push_back(draw(0, degree));
  }
  std::vector<Words> rows;
  box.for_each([&](size_t /*position*/, Monomial monomial) {
    Words row(whole.variables());
    for (const auto& [variable, exponent] : monomial) row[variable] = exponent;
    const auto covers = [&](const Words& corner) { return std::ranges::equal(row, corner, std::less_equal()); };
    if (std::ranges::any_of(corners, covers)) rows.push_back(row);
  });
  std::shuffle(rows.begin(), rows.end(), std::mt19937_64(draw(0, 99)));
  Words indices;
  for (const Words& row : rows) indices.insert(indices.end(), row.begin(), row.end());
  return whole.restricted(indices).trimmed(draw(0, 2 * box.total_degree()));
}

inline Polynomial draw_any(const Ring& ring, size_t variables) {
  const RingSpec& spec = Internals::core(ring);
  return Internals::polynomial(
      ring, draw_polynomials(spec, variables, {.terms = is_slow(spec) ? 20U : 100U, .huge_exponents = !is_slow(spec)}));
}

TEST(Grids, AgreeWithTheReference) {
  check_property(
      [] {
        const Ring ring = draw_ring();
        const size_t variables = draw(1, draw(0, 2) == 0 ? 7 : 3);
        const Polynomial f = draw_any(ring, variables);
        const Grid grid = draw_part(draw_product(ring, variables, false));
        RC_LOG() << describe(ring, Internals::core(f)) << "; " << grid.size() << " points\n";
        const Table expected = reference::evaluate(Internals::core(f), Internals::core(grid.points()));
        for (const char* algorithm : {"yates", "trimmed", "auto", "horner"}) {
          RC_LOG() << algorithm << "\n";
          RC_ASSERT(Internals::core(evaluate(f, grid, draw_options(algorithm))) == expected);
        }
      },
      2);
}

TEST(Grids, BothRoundTripsCloseWithEitherAlgorithm) {
  check_property(
      [] {
        const Ring ring = draw_ring();
        const RingSpec& spec = Internals::core(ring);
        const Grid grid = draw_part(draw_product(ring, draw(1, 5), true));
        const std::shared_ptr<const Support> indices = Internals::data(grid).indices;
        const size_t columns = draw(1, 3);
        const Values values = Values::from_array(
            ring, columns, pack_array(ring, draw_source(spec).elements(grid.size() * columns)), ring.words());
        const Polynomials f{spec, {Terms(indices, draw_source(spec).elements(grid.size()))}};
        RC_LOG() << describe(ring, f);
        for (const char* name : {indices->kind() == Support::Kind::box ? "yates" : "auto", "trimmed"}) {
          Options options = draw_options(name);
          const Polynomial back = interpolate(evaluate(Internals::polynomial(ring, f), grid), grid, options);
          RC_ASSERT(*Internals::core(back).members[0].coefficients == *f.members[0].coefficients);
          if (!is_slow(spec)) options.verify = Verify::sample;
          RC_ASSERT(evaluate(interpolate(values, grid, options), grid).to_array() == values.to_array());
        }
      },
      2);
}

TEST(Grids, TrimmedValuesAreTheMatchingPartOfTheFullGrid) {
  check_property([] {
    const Ring ring = draw_ring();
    const Grid whole = draw_product(ring, draw(1, 5), false);
    const Polynomial f = draw_any(ring, whole.variables());
    const Support& box = *Internals::data(whole).indices;
    const std::uint64_t total = draw(0, box.total_degree());
    const Words all = evaluate(f, whole, {.algorithm = "yates"}).to_array();
    const size_t row = f.size() * ring.words();
    Words part;
    box.for_each([&](size_t position, Monomial index) {
      if (total_degree(index) <= total) part.insert(part.end(), &all[position * row], &all[position * row] + row);
    });
    RC_ASSERT(evaluate(f, whole.trimmed(total), {.algorithm = "trimmed"}).to_array() == part);
  });
}

TEST(Grids, LargeOnesRunOnThreadsAndMatrices) {
  struct Case {
    const char* ring;
    Words degrees;
    std::uint64_t total;
  };
  for (const Case& test : {Case{"998244353", {400, 299}, 420}, Case{"GF(2^8)", {60, 40, 50}, 70},
                           Case{"2", Words(60, 1), 3}, Case{"2^61-1", Words(10, 3), 7}}) {
    const Ring ring = Ring::parse(test.ring);
    std::vector<Words> nodes;
    for (const std::uint64_t degree : test.degrees) {
      nodes.emplace_back(degree + 1);
      std::iota(nodes.back().rbegin(), nodes.back().rend(), 0);
    }
    const Grid grid = Grid::from_arrays(ring, nodes).trimmed(test.total);
    const Polynomial f = Polynomial::random(ring, {test.degrees, test.total}, 1);
    const Values values = evaluate(f, grid, {.algorithm = "trimmed", .threads = 3, .verify = Verify::sample});
    EXPECT_TRUE(*Internals::core(interpolate(values, grid, {.threads = 3})).members[0].coefficients ==
                *Internals::core(f).members[0].coefficients)
        << test.ring;
  }
}

TEST(Grids, ZetaSumsOverSubsetsAndMoebiusUndoesIt) {
  const Ring ring = Ring::parse("Z/2^64");
  const Words masks{4, 0, 1, 2, 3, 8, 9, 6};
  Words indices;
  Words sums(masks.size());
  const Words weights{5, 100, 1, 20, 7, 3000, ~std::uint64_t{0}, 11};
  for (size_t i = 0; i < masks.size(); ++i) {
    for (size_t bit = 0; bit < 4; ++bit) indices.push_back(masks[i] >> bit & 1);
    for (size_t j = 0; j < masks.size(); ++j) sums[i] += (masks[j] & ~masks[i]) == 0 ? weights[j] : 0;
  }
  const Grid sets = Grid::all(ring, 4).restricted(indices);
  const Values zeta = zeta_transform(Values::from_array(ring, 1, weights), sets);
  EXPECT_EQ(zeta.to_array(), sums);
  EXPECT_EQ(moebius_transform(zeta, sets).to_array(), weights);
  EXPECT_THROW(zeta_transform(Values::from_array(ring, 1, Words{1, 2}), Grid::parse(ring, "1, 0")), InputError);
}

TEST(Grids, TheBooleanTransformSumsOverSubsetsAtEverySize) {
  std::mt19937_64 random(1);
  for (size_t variables = 0; variables <= 26; ++variables) {
    const size_t size = size_t{1} << variables;
    Words bits(ceil_divide(size, 64));
    Words terms(12);
    for (std::uint64_t& term : terms) {
      term = random() % size;
      term &= random();
      term &= random();
      bits[term / 64] ^= Word{1} << term % 64;
    }
    const Words before = bits;
    boolean_transform(bits, variables, {.threads = 3});
    for (int sample = 0; sample < 500; ++sample) {
      const size_t point = random() % size;
      const size_t count = std::ranges::count_if(terms, [&](size_t term) { return (term & ~point) == 0; });
      ASSERT_EQ(bits[point / 64] >> point % 64 & 1, count % 2) << variables << " variables";
    }
    boolean_transform(bits, variables);
    EXPECT_TRUE(bits == before) << variables << " variables";
  }
  Words two(2);
  EXPECT_THROW(boolean_transform(two, 6), InputError);
}

TEST(Grids, TruthTablesRunOnPackedBits) {
  const Ring ring = Ring::parse("2");
  for (const size_t variables : {1, 3, 6, 9, 19}) {
    const Grid cube = Grid::all(ring, variables);
    const Polynomial f = Polynomial::join(
        {Polynomial::random(ring, {Words(variables, 1)}, 1), Polynomial::random(ring, {Words(variables, 5), 4, 4}, 2)});
    const Values values = evaluate(f, cube, {.verify = Verify::sample});
    EXPECT_EQ(std::get<std::string>(values.statistics().details.at("axes")), "packed bits");
    EXPECT_TRUE(*Internals::core(interpolate(values, cube)).members[0].coefficients ==
                *Internals::core(f).members[0].coefficients);
  }
}

TEST(Grids, EvalNoticesPointsThatNearlyFillAGrid) {
  const auto chosen = [](const Polynomial& f, const Grid& grid) {
    Words coordinates = grid.points().to_array();
    coordinates.resize(grid.size() * 9 / 10 * grid.variables());
    const Points points = Points::from_array(grid.ring(), grid.variables(), coordinates);
    return evaluate(f, points, {.threads = 1, .verify = Verify::sample}).statistics().algorithm;
  };
  const Ring small = Ring::parse("7");
  // Over a prime field, the prime-power algorithm's one table is the same grid.
  const std::string whole_space = chosen(Polynomial::random(small, {Words(6, 6)}, 1), Grid::all(small, 6));
  EXPECT_TRUE(whole_space == "yates" || whole_space == "bggku-prime-powers") << whole_space;
  const Ring large = Ring::parse("2^61-1");
  const Grid cube = Grid::from_arrays(large, std::vector(3, Points::random(large, 1, 30, 1).to_array()));
  EXPECT_EQ(chosen(Polynomial::random(large, {Words(3, 29)}, 1), cube), "yates");
  const Grid light = Grid::from_arrays(large, std::vector(40, Words{5, 9})).trimmed(3);
  EXPECT_EQ(chosen(Polynomial::random(large, {Words(40, 1), 3}, 1), light), "trimmed");

  // Scattered points are refused, but what was prepared for others still serves them.
  const Polynomial f = Polynomial::random(large, {Words(3, 2)}, 1);
  const Points scattered = Points::random(large, 3, 200, 1);
  for (const char* name : {"yates", "trimmed"}) {
    EXPECT_THROW(evaluate(f, scattered, {.algorithm = name}), LimitError);
    EXPECT_EQ(Evaluator(f, {.algorithm = name}, 1)(scattered).to_array(), evaluate(f, scattered).to_array());
  }
}

}  // namespace mpeval::testing

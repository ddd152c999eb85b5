#pragma once

#include <array>
#include <map>

#include "algebra/multimodular/crt.hpp"
#include "algebra/rings/integers.hpp"
#include "algorithms/bggku/bggku.hpp"
#include "algorithms/kedlaya-umans/kedlaya_umans.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing {

using namespace multimodular;

inline const std::map<std::string, Design> designs{{"kedlaya-umans", kedlaya_umans::design},
                                                   {"bggku-kakeya", bggku::design_kakeya},
                                                   {"bggku-prime-powers", bggku::design_prime_powers}};

inline RingSpec spec_of(const char* name) { return Internals::core(Ring::parse(name)); }

inline NTL::ZZ integer_at(const Table& table, size_t row, size_t column) {
  std::vector<Word> words(table.cells.width());
  table.load_column(words.data(), column, row, 1);
  return to_integer(words);
}

inline NTL::ZZ lifted_value(const Box& f, size_t column, const Table& points, size_t row) {
  NTL::ZZ sum;
  Support::box(f.extent.degrees).for_each([&](size_t cell, Monomial monomial) {
    NTL::ZZ term = integer_at(f.coefficients, cell, column);
    for (const Power& power : monomial) term *= NTL::power(integer_at(points, row, power.variable), power.exponent);
    sum += term;
  });
  return sum;
}

/// Recombines what each Chinese remaindering is given, without reducing it, and compares with the true integers,
/// which must also be in the range that it promises.
struct LiftAudit {
  size_t integers = 0;
  size_t wrong = 0;
  std::map<const Box*, std::vector<Table>> pending;

  ResidueObserver observer() {
    return [this](const Box& f, const Table& points, std::span<const Word> moduli, size_t index, const Table& x) {
      std::vector<Table>& residues = pending[&f];
      residues.resize(index);
      residues.emplace_back(RingSpec{{moduli[index]}}, x.rows, x.columns)
          .cells.store(words_of(x.cells).data(), 0, x.cells.size());
      if (residues.size() < moduli.size()) return;
      NTL::ZZ product(1);
      for (const Word modulus : moduli) product *= static_cast<long>(modulus);
      const Table exact = StreamingCrt({moduli.begin(), moduli.end()}, {to_words(product)}, {})
                              .combine(x.rows, x.columns, [&](size_t j) { return std::move(residues[j]); });
      for (size_t i = 0; i < x.cells.size(); ++i, ++integers) {
        const size_t row = i / x.columns;
        const NTL::ZZ value = lifted_value(f, i % x.columns, points, row);
        wrong += integer_at(exact, row, i % x.columns) != value || 2 * value >= product;
      }
    };
  }
};

inline Table run_design(Design design, const Polynomials& f, const Table& points, const Settings& settings,
                        const ResidueObserver& observer = {}) {
  Table values(f.ring, points.rows, f.members.size());
  plan_method(design, Shape::of(f, points.rows), settings, observer)
      .prepare(f)
      ->evaluate(points, values, settings.threads);
  return values;
}

inline Polynomials full_box(const RingSpec& ring, const std::vector<std::uint64_t>& degrees, Source::Style style) {
  return {ring, {Terms(Support::box(degrees), Source(ring, style, 1).elements(box_size(degrees)))}};
}

inline Table some_points(const RingSpec& ring, size_t variables, size_t count, Source::Style style) {
  Source source(ring, style, 2);
  return make_points(ring, variables, count, Layout::random, source);
}

inline Ring draw_small_ring() {
  static constexpr std::array names{"2",
                                    "3",
                                    "7",
                                    "Z/4",
                                    "Z/12",
                                    "Z/625",
                                    "Z/1000",
                                    "Z/2^20",
                                    "257",
                                    "GF(4)",
                                    "GF(8)",
                                    "GF(9)",
                                    "Z/3^50",
                                    "Z/2^64",
                                    "Z/4[a]/(a^2+a+1)",
                                    "Z/1031^2",
                                    "Z/3[a]/(a^2+2)",
                                    "Z/6[a]/(a+5)"};
  return Ring::parse(names[draw(0, names.size() - 1)]);
}

TEST(Multimodular, AgreesWithTheReferenceAtEveryDepth) {
  Coverage coverage;
  check_property(
      [&] {
        const Ring ring = draw(0, 2) == 2 ? draw_ring() : draw_small_ring();
        const RingSpec& spec = Internals::core(ring);
        const size_t variables = draw(1, 4);
        const Limits limits{.terms = draw(1, 40), .points = draw(0, 7) == 7 ? 9000U : 30U, .huge_exponents = false};
        const Polynomials f = draw_polynomials(spec, variables, limits);
        const Table points = draw_points(spec, variables, limits);
        Settings settings{.isa = draw_level(),
                          .threads = static_cast<unsigned>(draw(1, 3)),
                          .reuse = draw(0, 1) == 1 ? Reuse::polynomials : Reuse::none};
        if (const size_t depth = draw(0, 3); depth < 3) settings.depth = depth;
        RC_LOG() << describe(ring, f) << "; " << points.rows << " points; depth " << settings.depth.value_or(9) << "\n";
        for (const auto& [name, design] : designs) {
          const Estimate estimate = plan_method(design, Shape::of(f, points.rows), settings).estimate;
          if (!estimate.refusal.empty() || estimate.seconds > 0.01) continue;
          RC_LOG() << name << "\n";
          RC_ASSERT(run_design(design, f, points, settings) == reference::evaluate(f, points));
          coverage.add(name, spec);
          if (settings.depth) coverage.add_depth(name, *settings.depth);
        }
      },
      5);
  for (const auto& entry : designs) {
    coverage.expect(entry.first, {"binary field", "small prime", "word prime", "odd extension field"});
    coverage.expect(entry.first, Coverage::other_rings);
  }
  for (const char* name : {"kedlaya-umans", "bggku-prime-powers"})
    coverage.expect(name, {"depth 0", "depth 1", "depth 2"});
}

TEST(Multimodular, EachRecombinedIntegerIsTheLiftedValue) {
  // Modulo 2, depth 2 reaches Z/4 with coordinates 1, where the paper's bound is too small but the output right.
  // The largest inputs stay the largest at the second level, modulo the divisors of r.
  const std::vector<std::tuple<const char*, std::vector<std::uint64_t>, std::uint64_t>> cases{
      {"2", {3, 3}, 2},          {"Z/900", {3, 3}, 2}, {"Z/2310", {2, 1}, 2},  {"Z/44100", {1, 1}, 2},
      {"3", {3, 3}, 2},          {"7", {1, 1}, 3},     {"Z/12", {2, 1, 2}, 1}, {"257", {0}, 1},
      {"2^64+13", {1, 2}, 1},    {"65537", {5}, 2},    {"GF(4)", {1, 2}, 1},   {"GF(8)", {1, 1}, 1},
      {"Z/3[a]/(a^2+2)", {2}, 2}};
  for (const auto& [name, degrees, depth] : cases) {
    const RingSpec ring = spec_of(name);
    for (const Source::Style style : {Source::Style::largest, Source::Style::edgy}) {
      const Polynomials f = full_box(ring, degrees, style);
      const Table points = some_points(ring, degrees.size(), 3, style);
      for (const auto& [algorithm, design] : designs) {
        LiftAudit audit;
        EXPECT_TRUE(run_design(design, f, points, {.depth = depth}, audit.observer()) ==
                    reference::evaluate(f, points));
        EXPECT_GE(audit.integers, points.rows);
        EXPECT_EQ(audit.wrong, 0) << algorithm << " over " << name;
      }
    }
  }
}

TEST(Multimodular, TakesTheShortestRunOfModuli) {
  const Ring ring = Ring::parse("7");
  const Polynomial f = Polynomial::box(ring, {2, 2}, std::vector<std::uint64_t>{0, 0, 0, 0, 0, 3, 0, 2, 0});
  const Points point = Points::parse(ring, "2,4");
  // The value is 128 over the integers, and its bound 6 (1 + 6 + 36)^2 = 11094.
  const std::map<std::string, std::map<Word, Word>> expected{
      {"kedlaya-umans", {{2, 0}, {3, 2}, {5, 3}, {7, 2}, {11, 7}, {13, 11}}},
      {"bggku-kakeya", {{3, 2}, {5, 3}, {7, 2}, {11, 7}, {13, 11}, {17, 9}}},
      {"bggku-prime-powers", {{4, 0}, {9, 2}, {25, 3}, {49, 30}}}};
  for (const auto& [name, design] : designs) {
    std::map<Word, Word> seen;
    const auto note = [&](const Box&, const Table&, std::span<const Word> moduli, size_t j, const Table& residues) {
      seen[moduli[j]] = words_of(residues.cells)[0];
    };
    EXPECT_EQ(words_of(run_design(design, Internals::core(f), Internals::core(point), {.depth = 1}, note).cells)[0], 2);
    EXPECT_EQ(seen, expected.at(name));
  }
  const Details details = evaluate(f, point, {.algorithm = "kedlaya-umans"}).statistics().details;
  const Details told{{"depth", 1U},  {"primes", 6U},        {"largest_prime", 13U},
                     {"tables", 6U}, {"table_cells", 169U}, {"tables_kept", 0U}};
  EXPECT_EQ(details, told);
}

TEST(Multimodular, AnEvaluatorKeepsItsTablesIfTheyFit) {
  const Ring ring = Ring::parse("257");
  const Polynomial f = Polynomial::random(ring, {{3, 3, 3}}, 1);
  const Points points = Points::random(ring, 3, 5, 2);
  for (const auto& entry : designs) {
    const Options options{.algorithm = entry.first, .threads = 1, .depth = 1};
    const Values once = evaluate(f, points, options);
    const Values kept = Evaluator(f, options, 5)(points);
    EXPECT_EQ(kept.to_array(), once.to_array());
    EXPECT_LT(kept.statistics().operations, once.statistics().operations) << entry.first;
  }
  const Polynomial larger = Polynomial::random(ring, {{7, 7, 7}}, 1);
  Options options{.algorithm = "kedlaya-umans", .threads = 1};
  EXPECT_LT(Evaluator(larger, options, 5)(points).statistics().operations, 2000);
  options.memory = 12 << 20;
  const Evaluator cramped(larger, options, 5);
  EXPECT_GT(cramped(points).statistics().operations, 1'000'000);
  EXPECT_THROW(cramped(Points::random(ring, 3, 1'000'000, 2)), LimitError);
}

TEST(Multimodular, AnExtraPointCostsAboutTheDegreeAndNotTheTerms) {
  const Ring ring = Ring::parse("65537");
  const auto operations = [&](std::uint64_t degree) {
    const Options options{.algorithm = "bggku-prime-powers", .depth = 1};
    const Evaluator evaluator(Polynomial::random(ring, {{degree, degree}}, 1), options, 1);
    return evaluator(Points::random(ring, 2, 1, 2)).statistics().operations;
  };
  EXPECT_LE(operations(15), 4 * operations(3));
}

TEST(Multimodular, RefusesWithTheSizeWhatPassesALimit) {
  const auto refusal = [](const char* ring, const char* text, const Options& options) {
    const Polynomial f = Polynomial::parse(Ring::parse(ring), text);
    const std::uint64_t before = operation_count;
    try {
      evaluate(f, Points::random(f.ring(), f.variables(), 2, 1), options);
    } catch (const LimitError& error) {
      return operation_count - before < 1000 ? std::string(error.what()) : "after some work";
    }
    return std::string("none");
  };
  for (const auto& entry : designs) {
    for (const char* ring : {"998244353", "GF(2^8)", "2^521-1"}) {
      for (const char* text :
           {"(x1*x2*x3*x4*x5*x6*x7*x8*x9*x10*x11*x12)^5", "x^1000000000", "(x*y)^9000000000000000"}) {
        const std::string message = refusal(ring, text, {.algorithm = entry.first, .memory = 1 << 30});
        EXPECT_NE(message.find(" of memory"), std::string::npos) << entry.first << ", " << text << ": " << message;
      }
    }
  }
  for (const char* name : {"kedlaya-umans", "bggku-prime-powers"}) {
    const Options one_table{.algorithm = name, .memory = 150 << 20, .depth = 0};
    EXPECT_NE(refusal("65537", "x^(2^24)", one_table).find(" of memory"), std::string::npos) << name;
    EXPECT_NE(refusal("7", "x*y", {.algorithm = name, .depth = 7}).find("Options::depth is 6"), std::string::npos);
    EXPECT_NE(refusal("2^61-1", "x*y", {.algorithm = name, .depth = 0}).find("TiB of memory"), std::string::npos);
  }
}

TEST(Multimodular, ThePlannerLooksUpModuloPowersOfSmallNumbers) {
  const auto choice = [](const char* ring, size_t points) {
    const Shape shape{spec_of(ring), {std::make_shared<Support>(Support::box({15, 15, 15, 15}))}, points};
    return choice_for(shape, {supported_isa()});
  };
  for (const char* ring : {"Z/625", "Z/2^16", "Z/1000"}) EXPECT_EQ(choice(ring, 1'000'000), "bggku-prime-powers");
  EXPECT_NE(choice("Z/625", 1), "bggku-prime-powers");
  EXPECT_NE(choice("65537", 1'000'000), "bggku-prime-powers");
}

TEST(Multimodular, ThePlannerCountsAMatrixForEachOrderOfDerivative) {
  // The table is tiny, but each of its many orders takes a matrix as long as the polynomial.
  for (const char* ring : {"Z/10^18", "Z/2^64", "Z/2^128", "Z/3^40"}) {
    const Shape shape{spec_of(ring), {std::make_shared<Support>(Support::box({65535}))}, 65536};
    for (const Isa level : vector_levels()) EXPECT_NE(choice_for(shape, {level}), "bggku-prime-powers") << ring;
  }
}

}  // namespace mpeval::testing

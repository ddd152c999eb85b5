#pragma once

#include "property_tests/properties.hpp"

namespace mpeval::testing {

TEST(NuskenZiegler, AnyBlockSizeIsCorrect) {
  check_property(
      [] {
        const size_t variables = draw(1, 4);
        const Ring ring = draw_ring(variables == 1 ? Rings::all : Rings::fields);
        const RingSpec& spec = Internals::core(ring);
        const bool slow = spec.is_extension() || spec.width() > 1;
        const Limits limits{.terms = slow ? 40U : 200U, .points = slow ? 150U : 1200U, .huge_exponents = !slow};
        const Polynomials polynomials = draw_polynomials(spec, variables, limits);
        const Table points = draw_points(spec, variables, limits);
        const Settings settings{draw_level(), 2, too_many, size_t{2} << draw(0, slow ? 2 : 6)};
        RC_LOG() << describe(ring, polynomials) << "; " << points.rows << " points in blocks of "
                 << settings.block_size;
        RC_ASSERT(run("nusken-ziegler", polynomials, points, settings) == reference::evaluate(polynomials, points));
      },
      2);
}

/// Checks a job against Horner's rule, which the reference checks elsewhere, and returns what the algorithm chose.
inline Details check_job(const char* name, const std::vector<std::uint64_t>& degrees, size_t count, Layout layout,
                         size_t block_size) {
  const Ring ring = Ring::parse(name);
  const RingSpec& spec = Internals::core(ring);
  Source source(spec, Source::Style::uniform, 1);
  const Polynomials f{spec, {Terms(Support::box(degrees), source.elements(box_size(degrees)))}};
  const Table points = make_points(spec, degrees.size(), count, layout, source);
  Details details;
  EXPECT_TRUE(run("nusken-ziegler", f, points, {supported_isa(), 1, too_many, block_size}, &details) ==
              run("horner", f, points, {supported_isa()}))
      << name;
  return details;
}

inline std::uint64_t number(const Details& details, const char* key) {
  return std::get<std::uint64_t>(details.at(key));
}
inline std::string text(const Details& details, const char* key) { return std::get<std::string>(details.at(key)); }

TEST(NuskenZiegler, ShearsPointsThatNoCoordinateSeparates) {
  for (const char* ring : {"998244353", "2^61-1", "GF(2^16)"}) {
    for (const std::vector<std::uint64_t>& degrees : {std::vector<std::uint64_t>{20, 13}, {4, 7, 5}}) {
      const Details details = check_job(ring, degrees, 1500, Layout::axes, 32);
      EXPECT_EQ(text(details, "separating_form"), "shear") << ring;
      EXPECT_LE(number(details, "blocks"), 64) << ring;
    }
  }
}

TEST(NuskenZiegler, TakesAnotherCoordinateOnAVerticalLine) {
  const Details details = check_job("65537", {20, 15}, 1000, Layout::vertical, 0);
  EXPECT_EQ(text(details, "separating_form"), "coordinate");
  EXPECT_EQ(number(details, "variable"), 1);
}

TEST(NuskenZiegler, EvaluatesARepeatedPointOnce) {
  EXPECT_EQ(number(check_job("65537", {20, 15}, 1000, Layout::repeated, 0), "distinct_points"), 5);
}

TEST(NuskenZiegler, ExtendsAFieldThatIsTooSmall) {
  for (const char* ring : {"2", "3", "GF(4)", "GF(9)"}) {
    const Details details = check_job(ring, {2, 1, 1, 1, 1, 1, 1, 1, 1, 1}, 1000, Layout::random, 16);
    EXPECT_GT(number(details, "extension_degree"), 1) << ring;
  }
  const Details both = check_job("GF(4)", {1, 1, 1, 1, 1}, 3000, Layout::random, 64);
  EXPECT_GT(number(both, "extension_degree"), 1);
  EXPECT_EQ(text(both, "separating_form"), "shear");
}

TEST(NuskenZiegler, RunsLongTransforms) {
  for (const char* ring : {"998244353", "1000000007"}) {
    check_job(ring, {9000}, 3000, Layout::random, 4096);
    check_job(ring, {600, 9}, 9000, Layout::random, 512);
  }
}

TEST(NuskenZiegler, GivesThePointsPastAPowerOfTwoSmallerBlocks) {
  const Details details = check_job("998244353", {16383}, 65536 + 3, Layout::random, 0);
  EXPECT_LT(number(details, "last_block_size"), number(details, "block_size"));
  EXPECT_EQ(number(details, "blocks") * number(details, "block_size"), 65536);
}

TEST(NuskenZiegler, RefusesWhatItCannotDo) {
  const auto attempt = [](const char* name, std::uint64_t block_size) {
    const Ring ring = Ring::parse(name);
    return evaluate(Polynomial::parse(ring, "x*y"), Points::parse(ring, "1,2"),
                    {.algorithm = "nusken-ziegler", .block_size = block_size});
  };
  EXPECT_EQ(attempt("11", 4).text(0), "2");
  EXPECT_THROW(attempt("Z/10", 0), LimitError);
  EXPECT_THROW(attempt("11", 1), Error);
  EXPECT_THROW(attempt("11", 12), Error);
  EXPECT_THROW(attempt("11", std::uint64_t{1} << 40), Error);
}

}  // namespace mpeval::testing

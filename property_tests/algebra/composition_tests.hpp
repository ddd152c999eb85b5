#pragma once

#include "algebra/multivariate/compose.hpp"
#include "algebra/multivariate/substitution.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing {

TEST(Composition, AgreesWithTheReference) {
  check_property([] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    const bool slow = spec.is_extension() || spec.width() > 1;
    const size_t variables = draw(1, 3);
    const Polynomials outer = draw_polynomials(spec, variables, {.terms = slow ? 12U : 60U, .huge_exponents = !slow});
    std::vector<Terms> inner;
    for (size_t v = 0; v < variables; ++v) {
      inner.push_back(draw_terms(spec, 1, {.terms = slow ? 20U : 200U, .huge_exponents = !slow}));
    }
    const size_t degree = 1 + draw_size(slow ? 6 : 140);
    const std::vector<Word> tail = draw_source(spec).words(degree);
    RC_LOG() << describe(ring, outer) << "; modulo degree " << degree;
    Details details;
    const std::vector<Terms> results =
        compose_modulo(make_arithmetic(spec, draw_level()), outer.members, inner, tail, too_many, details);
    for (size_t i = 0; i < results.size(); ++i) {
      RC_ASSERT(*results[i].coefficients == reference::compose(spec, outer.members[i], inner, tail));
    }
  });
}

inline std::string composed(const char* name, const char* f, const char* inner, const char* modulus) {
  const Ring ring = Ring::parse(name);
  std::ostringstream out;
  out << compose(Polynomial::parse(ring, f), Polynomial::parse(ring, inner), Polynomial::parse(ring, modulus),
                 {.verify = Verify::all});
  return out.str();
}

TEST(Composition, GivesKnownAnswers) {
  EXPECT_EQ(composed("Z/10", "x*y + 1", "t^2 + 1, t + 2", "3*t^2"), "3 + t\n");
  EXPECT_EQ(composed("7", "x^2 + x", "3", "2*t + 1"), "5\n");
  EXPECT_EQ(composed("7", "4", "t, t, t", "t^2"), "4\n");
  EXPECT_EQ(composed("7", "x + 1", "t", "3"), "0\n");
  // Frobenius has order 63 modulo this irreducible polynomial.
  EXPECT_EQ(composed("2", "x^9223372036854775808", "t", "t^63 + t + 1"), "t\n");
  // Modulo t^5000 - 1 the exponents count modulo 5000. The transforms are longer than a cached block.
  EXPECT_EQ(composed("1000000007", "x^7*y + 2*y^2", "t^4000, t^10001", "t^5000 - 1"), "2*t^2 + t^3001\n");
}

TEST(Composition, RefusesWrongArguments) {
  EXPECT_THROW(composed("Z/10", "x", "t", "2*t^2 + 1"), InputError);
  EXPECT_THROW(composed("7", "x", "t", "0"), InputError);
  EXPECT_THROW(composed("7", "x*y", "t", "t^2"), InputError);
  EXPECT_THROW(composed("7", "x", "t, t", "t^2"), InputError);
  EXPECT_THROW(composed("7", "x", "s*t", "t^2"), InputError);
  EXPECT_THROW(composed("7", "x", "s", "t^2"), InputError);
  EXPECT_THROW(composed("7", "x", "t", "t^2, t^3"), InputError);
  EXPECT_THROW(composed("7", "x", "t", "t^1000000000000000 + 1"), LimitError);
}

TEST(Substitution, CommutesWithEvaluation) {
  check_property(
      [] {
        const Ring ring = draw_ring();
        const RingSpec& spec = Internals::core(ring);
        const size_t old_variables = draw(1, 3);
        const size_t new_variables = draw(1, 3);
        const size_t room = spec.is_extension() || old_variables + new_variables > 4 ? 9 : 40;
        std::vector<std::uint64_t> degrees(old_variables);
        for (std::uint64_t& degree : degrees) degree = draw(0, room / old_variables);
        const Support support = Support::trimmed(degrees, draw(0, room));
        const Polynomials f{spec, {Terms(support, draw_source(spec).elements(support.size()))}};
        Polynomials forms{spec, {}};
        Source source = draw_source(spec);
        for (size_t v = 0; v < old_variables; ++v) {
          forms.members.emplace_back(Support::trimmed(std::vector<std::uint64_t>(new_variables, 1), 1),
                                     source.elements(new_variables + 1));
        }
        RC_LOG() << describe(ring, f) << "; " << new_variables << " new variables";
        const Polynomial substituted = substitute(Internals::polynomial(ring, f), Internals::polynomial(ring, forms),
                                                  {.isa = std::string(isa_name(draw_level()))});
        const Table points = make_points(spec, new_variables, 3, Layout::random, source);
        RC_ASSERT(reference::evaluate(Internals::core(substituted), points) ==
                  reference::evaluate(f, reference::evaluate(forms, points)));
      },
      2);
}

TEST(Substitution, GivesKnownAnswersAndRefusesTheRest) {
  const auto substituted = [](const char* name, const char* f, const char* forms) {
    const Ring ring = Ring::parse(name);
    std::ostringstream out;
    out << substitute(Polynomial::parse(ring, f), Polynomial::parse(ring, forms));
    return out.str();
  };
  EXPECT_EQ(substituted("7", "x*y", "u + v, u - v"), "6*v^2 + u^2\n");
  EXPECT_EQ(substituted("2", "x^1024", "t + 1"), "1 + t^1024\n");
  // No entry of this matrix is a unit.
  EXPECT_EQ(substituted("Z/6", "x*y", "2*u + 3*v, 3*u + 2*v"), "u*v\n");
  EXPECT_THROW(substituted("7", "x*y", "u*v, u"), InputError);
  EXPECT_THROW(substituted("7", "x*y", "u"), InputError);
  EXPECT_THROW(substituted("7", "x^1000000000000000", "u + 1"), LimitError);
}

}  // namespace mpeval::testing

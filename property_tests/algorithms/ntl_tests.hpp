#pragma once

#include "algebra/rings/construction.hpp"
#include "property_tests/properties.hpp"

// What the library must do around NTL, which aborts at its limits.
namespace mpeval::testing {

TEST(Ntl, ACompositionTooLargeToVerifyIsRefusedBeforeTheWork) {
  const auto refusal = [](const char* ring_name, const char* modulus, std::uint64_t memory) -> std::string {
    const Ring ring = Ring::parse(ring_name);
    const Polynomial t = Polynomial::parse(ring, "t");
    try {
      compose(t, t, Polynomial::parse(ring, modulus), {.memory = memory, .verify = Verify::all});
    } catch (const LimitError& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_NE(refusal("GF(3)[a]/(a^3+2*a+1)", "t^3400000 + 1", 1 << 30).find("NTL's limit"), std::string::npos);
  EXPECT_TRUE(refusal("65537", "t^100000 + 1", 1 << 22).starts_with("verifying"));
  EXPECT_EQ(refusal("65537", "t^100 + 1", 1 << 22), "");
}

TEST(Ntl, TheReferenceNeedsNoRoomForPowers) {
  const Ring ring = Ring::parse("2^255-19");
  const Polynomial f = Polynomial::random(ring, {{9, 9}}, 1);
  const Points points = Points::random(ring, 2, 3, 2);
  const auto values_and_work = [&](std::uint64_t memory) {
    const std::uint64_t before = operation_count;
    Table values = reference::evaluate(Internals::core(f), Internals::core(points), memory);
    return std::pair(std::move(values), operation_count - before);
  };
  const auto roomy = values_and_work(too_many);
  const auto tight = values_and_work(2000);
  EXPECT_EQ(tight.first, roomy.first);
  EXPECT_GT(tight.second, roomy.second);
}

/// Gauss's count of the monic irreducible polynomials of degree 1 to 6 over GF(3).
TEST(Ntl, FieldsAreToldFromOtherExtensions) {
  const RingSpec base = integers_modulo(NTL::ZZ(3));
  std::vector<size_t> counts;
  for (size_t degree = 1, all = 3; degree <= 6; ++degree, all *= 3) {
    counts.push_back(0);
    std::vector<NTL::ZZ> digits(degree);
    for (size_t number = 0; number < all; ++number) {
      for (size_t i = 0, rest = number; i < degree; ++i, rest /= 3) digits[i] = static_cast<long>(rest % 3);
      counts.back() += extend_ring(base, digits, "a").is_field ? 1 : 0;
    }
  }
  EXPECT_EQ(counts, (std::vector<size_t>{3, 3, 8, 18, 48, 116}));
}

}  // namespace mpeval::testing

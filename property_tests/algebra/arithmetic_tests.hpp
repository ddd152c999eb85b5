#pragma once

#include "algebra/rings/construction.hpp"
#include "algebra/rings/digit_extension.hpp"
#include "algebra/rings/primes.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing {

/// x y + z, x + y and x - y by the reference, at points whose coordinates are these arrays.
inline Table by_reference(const Ring& ring, const std::vector<std::vector<Word>>& columns, size_t n) {
  Table points(Internals::core(ring), n, 3);
  for (size_t v = 0; v < 3; ++v) points.store_column(columns[v].data(), v, 0, n);
  return reference::evaluate(Internals::core(Polynomial::parse(ring, "x*y + z, x + y, x - y")), points);
}

inline bool arithmetic_agrees(const Ring& ring, Isa level, std::vector<std::vector<Word>> operands, size_t b_step,
                              size_t c_step) {
  const SharedArithmetic arithmetic = make_arithmetic(Internals::core(ring), level);
  const size_t n = operands[0].size() / arithmetic->width();
  const std::vector<Word> b = operands[1];
  const std::vector<Word> c = operands[2];
  if (b_step == 0) arithmetic->fill(operands[1].data(), b.data(), n);
  if (c_step == 0) arithmetic->fill(operands[2].data(), c.data(), n);
  Table ours(Internals::core(ring), n, 3);
  std::vector<Word> out = operands[0];
  arithmetic->multiply_add(out.data(), out.data(), {b.data(), b_step}, {c.data(), c_step}, n);
  ours.store_column(out.data(), 0, 0, n);
  arithmetic->add(out.data(), operands[0].data(), operands[1].data(), n);
  ours.store_column(out.data(), 1, 0, n);
  arithmetic->subtract(out.data(), operands[0].data(), operands[1].data(), n);
  ours.store_column(out.data(), 2, 0, n);
  return ours == by_reference(ring, operands, n);
}

TEST(Arithmetic, AgreesWithNtlAtEveryLimit) {
  for (const Ring& ring : edge_rings()) {
    Source source(Internals::core(ring), Source::Style::edgy, 1);
    for (const Isa level : vector_levels()) {
      EXPECT_TRUE(arithmetic_agrees(ring, level, {source.words(139), source.words(139), source.words(139)}, 1, 1))
          << ring.name() << " at " << isa_name(level);
    }
  }
}

TEST(Arithmetic, AgreesWithNtlAtBothEndsOfEveryWidth) {
  for (int bits = 2; bits <= 64; ++bits) {
    for (const std::string& r : {"2^" + std::to_string(bits - 1) + "+1", "2^" + std::to_string(bits) + "-1"}) {
      const Ring ring = Ring::parse(r);
      Source source(Internals::core(ring), Source::Style::edgy, bits);
      for (const Isa level : vector_levels()) {
        EXPECT_TRUE(arithmetic_agrees(ring, level, {source.words(999), source.words(999), source.words(999)}, 1, 1))
            << r << " at " << isa_name(level);
      }
    }
  }
}

TEST(Arithmetic, ScalesByTablesInSmallBinaryRings) {
  for (int bits = 2; bits <= 17; ++bits) {
    const Ring ring = Ring::parse("GF(2)[a]/(a^" + std::to_string(bits) + "+a^" + std::to_string(bits - 1) + "+1)");
    Source source(Internals::core(ring), Source::Style::uniform, bits);
    for (const Isa level : vector_levels()) {
      EXPECT_TRUE(arithmetic_agrees(ring, level, {source.words(99), source.words(99), source.words(99)}, 0, bits % 2))
          << ring.name() << " at " << isa_name(level);
    }
  }
}

TEST(Arithmetic, AgreesWithNtl) {
  check_property(
      [] {
        const Ring ring = draw_ring();
        RC_LOG() << ring.name();
        const size_t n = 1 + draw_size(140);
        std::vector<std::vector<Word>> operands(3);
        for (auto& operand : operands) operand = draw_source(Internals::core(ring)).words(n);
        const Isa level = draw_level();
        const size_t b_step = draw(0, 1);
        const size_t c_step = draw(0, 1);
        RC_ASSERT(arithmetic_agrees(ring, level, operands, b_step, c_step));
      },
      4);
}

TEST(Arithmetic, InvertsExactlyTheUnitsOfSmallRings) {
  for (const char* name :
       {"2", "Z/12", "GF(16)", "GF(2)[a]/(a^4+a^2)", "GF(27)", "Z/4[a]/(a^2+a+1)", "Z/6[a]/(a^3+5)"}) {
    const SharedArithmetic ring = make_arithmetic(Internals::core(Ring::parse(name)), supported_isa());
    std::vector<Word> a(ring->width());
    std::vector<Word> b(a.size());
    std::vector<Word> product(a.size());
    for (std::uint64_t i = 0; i < ring->size(); ++i) {
      ring->element_at(a.data(), i);
      EXPECT_EQ(ring->index_of(a.data()), i);
      std::uint64_t inverse = too_many;
      for (std::uint64_t j = 0; j < ring->size(); ++j) {
        ring->element_at(b.data(), j);
        ring->multiply(product.data(), a.data(), b.data(), 1);
        if (ring->index_of(product.data()) == 1) inverse = j;
      }
      EXPECT_EQ(ring->invert(b.data(), a.data()) ? ring->index_of(b.data()) : too_many, inverse) << name << ", " << i;
    }
  }
}

TEST(Arithmetic, ExtendsSmallFieldsToFields) {
  for (const char* name : {"2", "3", "GF(4)", "GF(9)"}) {
    for (const std::uint64_t size : {10, 30, 100}) {
      const SharedArithmetic field =
          extend_field(make_arithmetic(Internals::core(Ring::parse(name)), supported_isa()), size);
      ASSERT_GE(field->size(), size);
      const size_t n = field->size() - 1;
      std::vector<Word> units(n * field->width());
      for (size_t i = 0; i < n; ++i) field->element_at(&units[i * field->width()], i + 1);
      std::vector<Word> products = units;
      ASSERT_TRUE(field->invert_all(products.data(), n));
      field->multiply(products.data(), products.data(), units.data(), n);
      field->fill(units.data(), field->one(), n);
      EXPECT_EQ(products, units) << name << " to " << size;
    }
  }
}

TEST(Arithmetic, TellsSmallPrimes) {
  for (const Residue start : {0U, 3215031751U - 1000, (1U << 30) - 1000}) {
    for (Residue n = start; n < start + 5000; ++n) EXPECT_EQ(is_small_prime(n), is_prime(NTL::conv<NTL::ZZ>(n))) << n;
  }
}

}  // namespace mpeval::testing

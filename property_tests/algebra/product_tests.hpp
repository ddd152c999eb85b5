#pragma once

#include <algorithm>

#include "algebra/matrices/placement.hpp"
#include "algebra/rings/channels/channels.hpp"
#include "algebra/rings/matrix.hpp"
#include "algebra/rings/transform.hpp"
#include "property_tests/properties.hpp"

// Random entries show a wrong index or root, and only long sums of the largest meet the bounds on delayed reduction.
namespace mpeval::testing {

/// `count` times a b, by repeated addition.
inline std::vector<Word> multiple_of_product(const Arithmetic& ring, const Word* a, const Word* b, size_t count) {
  std::vector<Word> product(ring.width());
  std::vector<Word> sum(ring.width());
  ring.multiply(product.data(), a, b, 1);
  for (size_t i = 0; i < count; ++i) ring.add(sum.data(), sum.data(), product.data(), 1);
  return sum;
}

inline bool sums_exactly(const Arithmetic& ring, const std::vector<Word>& a, const std::vector<Word>& b, size_t depth) {
  constexpr size_t n = 3;
  std::vector<Word> cells(depth * ring.width());
  std::vector<Word> rows(n * cells.size());
  ring.fill(cells.data(), a.data(), depth);
  ring.fill(rows.data(), b.data(), n * depth);
  std::vector<Word> out(n * ring.width());
  Buffer<std::uint8_t> scratch;
  ring.matrix(dense_pattern(1, depth), cells.data())->multiply(out.data(), rows.data(), n, scratch);
  std::vector<Word> expected(out.size());
  ring.fill(expected.data(), multiple_of_product(ring, a.data(), b.data(), depth).data(), n);
  return out == expected;
}

TEST(Products, RandomMatricesAgreeWithSumsOfRows) {
  check_property([] {
    const RingSpec spec = Internals::core(draw_ring());
    const SharedArithmetic ring = make_arithmetic(spec, draw_level());
    const size_t rows = draw(1, 11);
    const size_t depth = draw(1, 11);
    const size_t n = draw(1, 40);
    const size_t row = n * spec.width();
    Source source(spec, Source::Style::edgy, draw(0, 1 << 30));
    const std::vector<Word> a = source.words(rows * depth);
    const std::vector<Word> b = source.words(depth * n);
    std::vector<Word> expected(rows * row);
    for (size_t cell = 0; cell < rows * depth; ++cell) {
      Word* sum = &expected[cell / depth * row];
      ring->multiply_add(sum, &b[cell % depth * row], single(&a[cell * spec.width()]), each(sum), n);
    }
    std::vector<Word> out = source.words(rows * n);
    Buffer<std::uint8_t> scratch;
    ring->matrix(dense_pattern(rows, depth), a.data())->multiply(out.data(), b.data(), n, scratch);
    RC_ASSERT(out == expected);
  });
}

TEST(Products, RandomTransformsAgreeWithSumsOfRotations) {
  check_property([] {
    const RingSpec spec = Internals::core(draw_ring());
    const SharedArithmetic ring = make_arithmetic(spec, draw_level());
    constexpr size_t length = 64;
    Source source(spec, Source::Style::edgy, draw(0, 1 << 30));
    const std::vector<Word> a = source.words(length);
    std::vector<Word> b = source.words(length);
    std::vector<Word> expected(a.size());
    for (size_t i = 0; i < a.size(); i += spec.width()) {
      ring->multiply_add(expected.data(), b.data(), single(&a[i]), each(expected.data()), length);
      std::rotate(b.begin(), b.end() - spec.width(), b.end());
    }
    const auto backend = ring->transforms(length, length);
    Transform transform(*backend, 1);
    Spectra spectra(transform, length, 2);
    transform.forward(spectra[0], a.data(), length, Transform::Input::full);
    transform.forward(spectra[1], b.data(), length, Transform::Input::full);
    std::vector<Word> product = source.words(length);
    transform.inverse(product.data(), {spectra[0], spectra[1]}, {length, 0, length});
    RC_ASSERT(product == expected);
  });
}

TEST(Products, MatricesSumTheLargestEntriesExactly) {
  for (const Ring& ring : edge_rings()) {
    const RingSpec& spec = Internals::core(ring);
    for (const Isa level : vector_levels()) {
      const SharedArithmetic arithmetic = make_arithmetic(spec, level);
      std::vector<std::vector<Word>> entries{Source(spec, Source::Style::largest, 0).words(1),
                                             Source(spec, Source::Style::middle, 0).words(1)};
      // Just below the middle the product is odd, and just above a quarter of a limb both limbs are largest.
      for (const Word less : {1, 32769}) {
        std::vector<Word> entry(spec.width());
        arithmetic->element_at(entry.data(), less % arithmetic->size());
        arithmetic->subtract(entry.data(), entries[1].data(), entry.data(), 1);
        entries.push_back(entry);
      }
      for (const auto& b : entries) {
        for (const size_t depth : {1, 32, 33, 1031}) {
          EXPECT_TRUE(sums_exactly(*arithmetic, entries[2], b, depth) && sums_exactly(*arithmetic, b, b, depth))
              << ring.name() << " at " << isa_name(level) << ", depth " << depth;
        }
      }
    }
  }
}

TEST(Products, RingsTooLargeForChannelsStillMultiplyMatrices) {
  const RingSpec spec = Internals::core(Ring::parse("Z/(2^16000+1)"));
  const SharedArithmetic ring = make_arithmetic(spec, supported_isa());
  ASSERT_FALSE(ring->channel_cost({5}).possible);
  Source source(spec, Source::Style::uniform, 1);
  EXPECT_TRUE(sums_exactly(*ring, source.words(1), source.words(1), 5));
}

TEST(Products, TransformsSumTheLargestEntriesExactly) {
  constexpr size_t length = 512;
  for (const Ring& ring : edge_rings()) {
    const RingSpec& spec = Internals::core(ring);
    const std::vector<Word> largest = Source(spec, Source::Style::largest, 0).words(length);
    for (const Isa level : vector_levels()) {
      const SharedArithmetic arithmetic = make_arithmetic(spec, level);
      const auto backend = arithmetic->transforms(length, length);
      Transform transform(*backend, 1);
      Spectra spectra(transform, length);
      std::vector<Word> square(largest.size());
      transform.forward(spectra[0], largest.data(), length, Transform::Input::full);
      transform.inverse(square.data(), {spectra[0], spectra[0]}, {length, 0, length});
      std::vector<Word> expected(square.size());
      arithmetic->fill(expected.data(), multiple_of_product(*arithmetic, largest.data(), largest.data(), length).data(),
                       length);
      EXPECT_TRUE(square == expected) << ring.name() << " at " << isa_name(level);
    }
  }
}

}  // namespace mpeval::testing

#pragma once

#include "core/element_array.hpp"
#include "property_tests/kernels/harness.hpp"

// The checks that only some builds make.
namespace mpeval::testing {

#ifdef __SANITIZE_ADDRESS__
TEST(Buffers, ArePoisonedFromTheFirstByteOnEitherSide) {
  for (const size_t size : {0, 1, 7, 63, 64, 65, 1000, 2 << 20, (2 << 20) + 1}) {
    Buffer<char> buffer(size);
    EXPECT_EQ(__asan_region_is_poisoned(buffer.data(), size + 1), buffer.data() + size) << size;
    for (size_t distance = 1; distance <= 16; ++distance) {
      EXPECT_TRUE(__asan_address_is_poisoned(buffer.data() - distance)) << size;
      EXPECT_TRUE(__asan_address_is_poisoned(buffer.data() + size + distance)) << size;
    }
  }
}
#endif

#ifndef NDEBUG
TEST(AssertionsDeathTest, StopAnIndexOutOfBoundsAndAWrongShape) {
  Word words[4] = {};
  EXPECT_DEATH(Buffer<Word>(3)[3] = 0, "Assertion");
  EXPECT_DEATH(ElementArray(1, 8, 6).load(words, 0, 3, 3), "Assertion");
  EXPECT_DEATH(Table(ElementArray(1, 8, 0), 1, 2, 2).load_column(words, 2, 0, 1), "Assertion");
  EXPECT_DEATH(kernels<BinaryKernels>(supported_isa()).bit_product({.n = block_bytes + 1}), "Assertion");
}
#endif

}  // namespace mpeval::testing

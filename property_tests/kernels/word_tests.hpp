#pragma once

#include "property_tests/kernels/harness.hpp"

namespace mpeval::testing {

static_assert(kernels_in<WordKernels> == 3, "give the new kernel a test here");

/// From 2 to 2^64, and often next to a bound at which the kernels change their method.
inline __uint128_t draw_word_modulus(Random& random) {
  if (random.one_in(2)) return random.magnitude(2, ~Word{0});
  const __uint128_t bound = __uint128_t{1} << random.among({30, 31, 32, 50, 51, 63, 64});
  return std::min(bound + 3 - random.between(0, 9), __uint128_t{1} << 64);
}

inline WordModulus word_modulus(__uint128_t r) {
  const auto value = static_cast<Word>(r);
  if (value == 0) return {};
  const unsigned shift = std::countl_zero(value);
  return {value, shift, static_cast<Word>(~__uint128_t{0} / (value << shift))};
}

TEST(WordKernels, AddAndSubtract) {
  for_random_cases(3, [](Random& random) {
    const __uint128_t r = draw_word_modulus(random);
    const size_t n = random.between(0, 40);
    const std::vector<Word> a = random.numbers<Word>(n, r - 1);
    const std::vector<Word> b = random.numbers<Word>(n, r - 1);
    std::vector<Word> sums(n);
    std::vector<Word> differences(n);
    for (size_t i = 0; i < n; ++i) {
      sums[i] = (r + a[i] + b[i]) % r;
      differences[i] = (r + a[i] - b[i]) % r;
    }
    const bool in_place = random.one_in(3);
    const auto call = [&](auto kernel, Word* out) {
      kernel(word_modulus(r), out, in_place ? out : Guarded(a).data(), Guarded(b).data(), n);
    };
    SCOPED_TRACE("modulo " + std::to_string(static_cast<Word>(r)));
    expect_from_every_variant(&WordKernels::add, in_place ? a : random.dirt<Word>(n), sums, call);
    expect_from_every_variant(&WordKernels::subtract, in_place ? a : random.dirt<Word>(n), differences, call);
  });
}

TEST(WordKernels, MultiplyAdd) {
  for_random_cases(15, [](Random& random) {
    const __uint128_t r = draw_word_modulus(random);
    SCOPED_TRACE("modulo " + std::to_string(static_cast<Word>(r)));
    check_multiply_add(
        random, &WordKernels::multiply_add, 1, random.between(0, 70),
        [&](size_t n) { return random.numbers<Word>(n, r - 1); },
        [&](Word* out, const Word* a, const Word* b, const Word* c) { *out = (__uint128_t{*a} * *b + *c) % r; },
        [&](auto kernel, auto... arguments) { kernel(word_modulus(r), arguments...); });
  });
}

}  // namespace mpeval::testing

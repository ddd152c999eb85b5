#pragma once

#include "algebra/kernels/simd/vector.hpp"

// Products of polynomials over GF(2) that are packed in words, one per lane.
namespace mpeval::MPEVAL_LEVEL {

#if !defined(__PCLMUL__)
/// Integer products of every fifth bit: at most 13 ones meet in a place, so no carry reaches the next one.
inline __uint128_t portable_carryless(Word a, Word b) {
  constexpr Word fifths = 0x1084210842108421;
  constexpr __uint128_t wide_fifths = static_cast<__uint128_t>(fifths) << 65 | fifths;
  __uint128_t product = 0;
  for (int place = 0; place < 5; ++place) {
    __uint128_t sum = 0;
    for (int i = 0; i < 5; ++i) {
      sum ^= static_cast<__uint128_t>(a & fifths << i) * (b & fifths << (place + 5 - i) % 5);
    }
    product |= sum & wide_fifths << place;
  }
  return product;
}
#endif

/// In each pair of lanes, the two-word product of the even lanes (Lane 0) or the odd ones (Lane 1).
template <int Lane>
Words carryless(Words a, Words b) {
#if defined(__AVX512F__)
  return cast<Words>(_mm512_clmulepi64_epi128(cast<__m512i>(a), cast<__m512i>(b), Lane * 0x11));
#elif defined(__PCLMUL__)
  const auto x = cast<__m256i>(a);
  const auto y = cast<__m256i>(b);
  const __m128i low = _mm_clmulepi64_si128(_mm256_castsi256_si128(x), _mm256_castsi256_si128(y), Lane * 0x11);
  const __m128i high =
      _mm_clmulepi64_si128(_mm256_extracti128_si256(x, 1), _mm256_extracti128_si256(y, 1), Lane * 0x11);
  return cast<Words>(_mm256_set_m128i(high, low));
#else
  return cast<Words>(portable_carryless(a[Lane], b[Lane]));
#endif
}

/// Adds the products that carryless<0> and carryless<1> made to out[0] (low words) and out[1] (high words).
inline void add_products(Words* out, Words even, Words odd) {
#if defined(__AVX512F__)
  out[0] ^= __builtin_shufflevector(even, odd, 0, 8, 2, 10, 4, 12, 6, 14);
  out[1] ^= __builtin_shufflevector(even, odd, 1, 9, 3, 11, 5, 13, 7, 15);
#elif defined(__AVX2__)
  out[0] ^= __builtin_shufflevector(even, odd, 0, 4, 2, 6);
  out[1] ^= __builtin_shufflevector(even, odd, 1, 5, 3, 7);
#else
  out[0] ^= Words{even[0], odd[0]};
  out[1] ^= Words{even[1], odd[1]};
#endif
}

inline void add_product(Words* out, Words a, Words b) { add_products(out, carryless<0>(a, b), carryless<1>(a, b)); }

/// Barrett's reduction, which is exact for polynomials. Takes 2 * words vectors, and leaves the rest in the first
/// half of them. `scratch` holds as many.
[[gnu::always_inline]] inline void reduce(const BinaryModulus& modulus, size_t words, Words* product, Words* scratch) {
  const unsigned shift = modulus.shift;
  for (size_t i = 2 * words - 1; i > 0; --i) product[i] = product[i] << shift | product[i - 1] >> 1 >> (63 - shift);
  product[0] <<= shift;

  for (size_t i = 0; i < 2 * words; ++i) scratch[i] = product[i];
  for (size_t j = 0; j < words; ++j) {
    if (modulus.reciprocal[j] == 0) continue;
    for (size_t i = 0; i < words; ++i)
      add_product(scratch + i + j, product[words + i], Words{} + modulus.reciprocal[j]);
  }
  for (size_t j = 0; j < words; ++j) {
    if (modulus.tail[j] == 0) continue;
    for (size_t i = 0; i + j < words; ++i) add_product(product + i + j, scratch[words + i], Words{} + modulus.tail[j]);
  }

  product[words] = Words{};
  for (size_t i = 0; i < words; ++i) product[i] = product[i] >> shift | product[i + 1] << 1 << (63 - shift);
}

}  // namespace mpeval::MPEVAL_LEVEL

#pragma once

#include <cstddef>
#include <cstdint>

// Plain code for the intrinsics that the kernels call, lane by lane as Intel's manual defines them.
// NOLINTBEGIN(clang-diagnostic-reserved-*, readability-identifier-naming)
namespace mpeval::MPEVAL_LEVEL {

using __m128i [[gnu::vector_size(16)]] = long long;
using __m256i [[gnu::vector_size(32)]] = long long;
using __m512i [[gnu::vector_size(64)]] = long long;

/// Lane i of x, if its lanes are of that type.
template <class Lane, class Vector>
Lane lane_of(const Vector& x, std::size_t i) {
  Lane lane;
  __builtin_memcpy(&lane, reinterpret_cast<const char*>(&x) + i * sizeof lane, sizeof lane);
  return lane;
}

/// The vector whose lane i is formula(i) if bit i of the mask is set, and else zero.
template <class Vector, class Lane, class Formula>
Vector from_lanes(Formula formula, std::uint64_t mask = ~std::uint64_t{0}) {
  Lane lanes[sizeof(Vector) / sizeof(Lane)];
  for (std::size_t i = 0; i < sizeof(Vector) / sizeof(Lane); ++i) lanes[i] = (mask >> i & 1) != 0 ? formula(i) : 0;
  return __builtin_bit_cast(Vector, lanes);
}

template <class Half, class Whole, class Vector>
Vector low_half_products(unsigned mask, const Vector& a, const Vector& b) {
  return from_lanes<Vector, Whole>(
      [&](std::size_t i) { return Whole{lane_of<Half>(a, 2 * i)} * lane_of<Half>(b, 2 * i); }, mask);
}

template <class Vector>
Vector fused_products(const Vector& x, const Vector& y, const Vector& z) {
  return from_lanes<Vector, double>([&](std::size_t i) { return __builtin_fma(x[i], y[i], z[i]); });
}

template <class Vector>
Vector pair_products(const Vector& a, const Vector& b) {
  return from_lanes<Vector, std::uint32_t>([&](std::size_t i) {
    return std::int64_t{lane_of<std::int16_t>(a, 2 * i)} * lane_of<std::int16_t>(b, 2 * i) +
           std::int64_t{lane_of<std::int16_t>(a, 2 * i + 1)} * lane_of<std::int16_t>(b, 2 * i + 1);
  });
}

template <class Vector>
Vector carryless_products(const Vector& a, const Vector& b, int choice) {
  return from_lanes<Vector, __uint128_t>([&](std::size_t i) {
    const __uint128_t x = lane_of<std::uint64_t>(a, 2 * i + (choice & 1));
    __uint128_t product = 0;
    for (auto y = lane_of<std::uint64_t>(b, 2 * i + (choice >> 4 & 1)); y != 0; y &= y - 1) {
      product ^= x << __builtin_ctzll(y);
    }
    return product;
  });
}

#define _mm256_mul_epu32(a, b) low_half_products<std::uint32_t, std::uint64_t>(0xf, a, b)
#define _mm256_mul_epi32(a, b) low_half_products<std::int32_t, std::int64_t>(0xf, a, b)
#define _mm512_maskz_mul_epu32 low_half_products<std::uint32_t, std::uint64_t>
#define _mm512_maskz_mul_epi32 low_half_products<std::int32_t, std::int64_t>
#define _mm256_fmadd_pd fused_products
#define _mm512_fmadd_pd fused_products
#define _mm256_madd_epi16 pair_products
#define _mm512_madd_epi16 pair_products
#define MPEVAL_VPDPWSSD(sum, a, b) ((sum) += pair_products(a, b))
#define _mm_clmulepi64_si128 carryless_products
#define _mm512_clmulepi64_epi128 carryless_products

inline __m128i _mm256_extracti128_si256(__m256i x, int half) { return lane_of<__m128i>(x, half); }
inline __m128i _mm256_castsi256_si128(__m256i x) { return lane_of<__m128i>(x, 0); }
inline __m256i _mm256_set_m128i(__m128i high, __m128i low) { return __m256i{low[0], low[1], high[0], high[1]}; }
inline __m256i _mm256_broadcastsi128_si256(__m128i x) { return _mm256_set_m128i(x, x); }
inline __m512i _mm512_set1_epi64(long long x) { return __m512i{} + x; }

inline __m256i _mm256_broadcast_ss(const float* x) {
  return from_lanes<__m256i, std::uint32_t>([&](std::size_t /*i*/) { return lane_of<std::uint32_t>(*x, 0); });
}

inline __m256i _mm256_blend_epi32(__m256i a, __m256i b, int mask) {
  return from_lanes<__m256i, std::uint32_t>(
      [&](std::size_t i) { return lane_of<std::uint32_t>((mask >> i & 1) != 0 ? b : a, i); });
}

inline __m256i _mm256_shuffle_epi8(__m256i entries, __m256i indices) {
  return from_lanes<__m256i, std::uint8_t>([&](std::size_t i) {
    const auto index = lane_of<std::uint8_t>(indices, i);
    return index >= 128 ? 0 : lane_of<std::uint8_t>(entries, i / 16 * 16 + index % 16);
  });
}

inline __m256i _mm256_cvtepu32_epi64(__m128i x) {
  return from_lanes<__m256i, std::uint64_t>([&](std::size_t i) { return lane_of<std::uint32_t>(x, i); });
}

inline __m512i _mm512_maskz_cvtepu32_epi64(std::uint8_t mask, __m256i x) {
  return from_lanes<__m512i, std::uint64_t>([&](std::size_t i) { return lane_of<std::uint32_t>(x, i); }, mask);
}

inline __m256i _mm256_maskz_loadu_epi32(std::uint8_t mask, const std::uint32_t* from) {
  return from_lanes<__m256i, std::uint32_t>([&](std::size_t i) { return from[i]; }, mask);
}

inline std::uint8_t _mm512_test_epi64_mask(__m512i a, __m512i b) {
  unsigned mask = 0;
  for (unsigned i = 0; i < 8; ++i) mask |= (a[i] & b[i]) != 0 ? 1U << i : 0;
  return mask;
}

inline __m512i _mm512_gf2p8affine_epi64_epi8(__m512i x, __m512i matrices, int constant) {
  return from_lanes<__m512i, std::uint8_t>([&](std::size_t i) {
    const auto matrix = lane_of<std::uint64_t>(matrices, i / 8);
    const auto in = lane_of<std::uint8_t>(x, i);
    int out = constant;
    for (int bit = 0; bit < 8; ++bit) out ^= __builtin_parity(matrix >> 8 * (7 - bit) & in) << bit;
    return out;
  });
}

}  // namespace mpeval::MPEVAL_LEVEL
// NOLINTEND(clang-diagnostic-reserved-*, readability-identifier-naming)

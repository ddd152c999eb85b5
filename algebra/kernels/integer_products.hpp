#pragma once

#include "algebra/kernels/vector.hpp"

// Our own matrix products modulo p, in integer registers. They need no limbs and no conversion to floating point.
namespace mpeval::MPEVAL_LEVEL {

inline Twiddles constant(Word value, Residue p) {
  return broadcast({static_cast<Residue>(value % p), static_cast<Residue>((value % p << 32) / p)});
}

/// Sums products of 32-bit entries in 64 bits.
class LongSums {
 public:
  struct Sum {
    Words even;
    Words odd;
  };
  static constexpr size_t entries = 1;

  explicit LongSums(Residue p)
      : p_(p), high_(constant(Word{1} << 32, p)), low_(constant(1, p)), bias_((Word{1} << 63) % p) {
    const Residue place = high_.value[0];
    place_ = cast<Words>(Residues{} + (place > p / 2 ? place - p : place));
  }

  /// A product is at most (p / 2)^2 in size, and a shortened sum at most 2^31 p / 2 + 2^32.
  size_t exact_steps() const {
    const Word half = p_ / 2;
    return ((Word{1} << 63) - (half << 31) - (Word{1} << 32)) / (half * half);
  }
  static void add(Sum& sum, Residues b, std::int32_t a) {
    const auto factor = cast<Words>(Residues{} + static_cast<Residue>(a));
    sum.even += signed_products(cast<Words>(b), factor);
    sum.odd += signed_products(cast<Words>(b) >> 32, factor);
  }
  void shorten(Sum& sum) const {
    sum.even = signed_products(sum.even >> 32, place_) + (sum.even & low_half);
    sum.odd = signed_products(sum.odd >> 32, place_) + (sum.odd & low_half);
  }
  Residues finish(const Sum& sum) const {
    const Residues high = fold(multiply_lazily(high_halves(sum.even, sum.odd) ^ 1U << 31, high_, p_), p_);
    const Residues low = fold(multiply_lazily(high_halves(sum.even << 32, sum.odd << 32), low_, p_), p_);
    return fold(fold(high + low, p_) + (p_ - bias_), p_);
  }

 private:
  static Words signed_products(Words a, Words b) {
#ifdef __AVX512F__
    return cast<Words>(_mm512_maskz_mul_epi32(0xff, cast<__m512i>(a), cast<__m512i>(b)));
#else
    return cast<Words>(_mm256_mul_epi32(cast<__m256i>(a), cast<__m256i>(b)));
#endif
  }

  Residue p_;
  Twiddles high_;
  Twiddles low_;
  /// What flipping the sign bit adds to a sum.
  Residue bias_;
  Words place_;
};

/// Sums products of 16-bit entries in 32 bits, two at a step.
class ShortSums {
 public:
  using Sum = Residues;
  static constexpr size_t entries = 2;

  explicit ShortSums(Residue p) : p_(p), one_(constant(1, p)), bias_((Word{1} << 31) % p) {}

  size_t exact_steps() const { return ((Word{1} << 31) - p_) / (Word{p_ / 2} * (p_ / 2) * entries); }
  static void add(Sum& sum, Residues b, std::int32_t a) {
#ifdef __AVX512F__
    sum += cast<Residues>(_mm512_madd_epi16(cast<__m512i>(b), _mm512_set1_epi32(a)));
#else
    sum += cast<Residues>(_mm256_madd_epi16(cast<__m256i>(b), _mm256_set1_epi32(a)));
#endif
  }
  void shorten(Sum& sum) const { sum = finish(sum); }
  Residues finish(Sum sum) const {
    return fold(fold(multiply_lazily(sum ^ 1U << 31, one_, p_), p_) + (p_ - bias_), p_);
  }

 private:
  Residue p_;
  Twiddles one_;
  Residue bias_;
};

inline Residues load_some(const Residue* from, size_t count) {
  if (count == residue_lanes) return load<Residues>(from);
  Residues vector{};
  for (size_t lane = 0; lane < count; ++lane) vector[lane] = from[lane];
  return vector;
}

/// One vector's width of a product. `a` has `steps` entries per row, and `column` as many vectors.
template <class Sums>
struct Strip {
  const Sums& sums;
  size_t exact_steps;
  size_t steps;
  const Residues* column;
  size_t count;
  size_t out_stride;

  /// `Height` rows at a time keep their sums in registers.
  template <size_t Height>
  void multiply(Residue* out, const std::int32_t* a, size_t rows) const {
    for (; rows >= Height; rows -= Height, a += Height * steps) {
      typename Sums::Sum sum[Height] = {};
      for (size_t j = 0;;) {
        for (const size_t end = smaller(steps, j + exact_steps); j < end; ++j) {
#pragma GCC unroll 16
          for (size_t i = 0; i < Height; ++i) Sums::add(sum[i], column[j], a[i * steps + j]);
        }
        if (j == steps) break;
#pragma GCC unroll 16
        for (size_t i = 0; i < Height; ++i) sums.shorten(sum[i]);
      }
#pragma GCC unroll 16
      for (size_t i = 0; i < Height; ++i, out += out_stride) write(out, sums.finish(sum[i]));
    }
    if constexpr (Height > 1) multiply<Height / 2>(out, a, rows);
  }

  void write(Residue* out, Residues result) const {
    __builtin_prefetch(out + 2 * residue_lanes, 1);
    count == residue_lanes ? store(out, result)
                           : static_cast<void>(__builtin_memcpy(out, &result, count * sizeof(Residue)));
  }
};

/// `a` has the entries of a step side by side, and `column` has room for a vector per step.
template <class Sums>
void multiply_strips(Residue p, const Product<std::int32_t, Residue>& job, const std::int32_t* a, Residues* column) {
  const Sums sums(p);
  const size_t steps = (job.depth + Sums::entries - 1) / Sums::entries;
  Strip<Sums> strip{sums, sums.exact_steps(), steps, column, 0, job.out_stride};
  for (size_t first = 0; first < job.n; first += residue_lanes) {
    strip.count = smaller(residue_lanes, job.n - first);
    for (size_t j = 0; j < job.depth; ++j) {
      const Residue* row = job.b + job.b_rows[j] * job.b_stride + first;
      // The rows are too many for the processor to follow by itself.
      __builtin_prefetch(row + 2 * residue_lanes);
      const Residues x = load_some(row, strip.count);
      const Residues centred = x > p / 2 ? x - p : x;
      Residues& step = column[j / Sums::entries];
      step = j % Sums::entries == 0 ? centred : (step & 0xffff) | centred << 16;
    }
    strip.template multiply<word_lanes>(job.out + first, a, job.rows);
  }
}

}  // namespace mpeval::MPEVAL_LEVEL

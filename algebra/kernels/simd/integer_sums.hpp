#pragma once

#include "algebra/kernels/simd/vector.hpp"

// Three ways to sum products modulo p in integer registers. In each, a *step* is `entries` rows of the right operand
// on `vectors` vectors of columns, which meets 32 bits of the left operand. A sum takes exact_steps() steps, and as
// many again after each shorten(). Entries are centred.
namespace mpeval::MPEVAL_LEVEL {

inline Residues load_broadcast(const std::int32_t* a) {
#ifdef __AVX512F__
  return Residues{} + static_cast<Residue>(*a);
#else
  // Zen 3 loads a float into every lane without its vector units, but not an integer.
  return cast<Residues>(_mm256_broadcast_ss(reinterpret_cast<const float*>(a)));
#endif
}

/// Products of 32-bit entries, summed in 64 bits, for p above 2^16.
class LongSums {
 public:
  using Step = Residues;
  struct Sum {
    Words even;
    Words odd;
  };
  static constexpr size_t entries = 1;
  static constexpr size_t vectors = 1;

  explicit LongSums(Residue p) : p_(p), reciprocal_(1.0 / p) {
    const Residue place = -p % p;
    place_ = cast<Words>(Residues{} + (place > p / 2 ? place - p : place));
  }

  /// A product is at most (p / 2)^2 in size, and a shortened sum at most 2^31 p / 2 + 2^32.
  size_t exact_steps() const {
    const Word half = p_ / 2;
    return ((Word{1} << 63) - (half << 31) - (Word{1} << 32)) / (half * half);
  }
  static void place(Step& step, size_t /*entry*/, size_t /*vector*/, Residues b) { step = b; }
  static void add(Sum& sum, const Step& b, const std::int32_t* a) {
    const auto factor = cast<Words>(load_broadcast(a));
    sum.even += signed_products(cast<Words>(b), factor);
    sum.odd += signed_products(cast<Words>(b) >> 32, factor);
  }
  void shorten(Sum& sum) const {
    sum.even = signed_products(sum.even >> 32, place_) + (sum.even & low_half);
    sum.odd = signed_products(sum.odd >> 32, place_) + (sum.odd & low_half);
  }
  /// The quotient is below 2^50, so it is found to within 1/2 + 3/8, and the low half of the rest determines it.
  Residues finish(const Sum& sum, size_t /*vector*/) const {
    const auto quotient = [&](Words x) {
      if (word_lanes >= 8) return rounded_products(nearest_doubles(cast<SignedWords>(x)), reciprocal_);
      // The high 52 bits turn into a double exactly, and the others are less than p / 16.
      return rounded_products(cast<Doubles>(x >> 12 ^ cast<Word>(rounder)) - rounder, 0x1p12 * reciprocal_);
    };
    return lift(low_halves<true>(sum.even, sum.odd) - low_halves<true>(quotient(sum.even), quotient(sum.odd)) * p_, p_);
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
  double reciprocal_;
  /// 2^32 modulo p.
  Words place_;
};

/// Products of 16-bit entries, summed in 32 bits, two at a step. With `Split`, the two halves of a step are the low and
/// the high 8 bits of one vector, and otherwise two vectors. `Fused` takes VNNI's instruction for a product and a sum.
template <bool Split, bool Fused>
class ShortSums {
 public:
  struct Step {
    Residues half[2];
  };
  using Sum = Step;
  static constexpr size_t entries = 2;
  static constexpr size_t vectors = Split ? 1 : 2;

  explicit ShortSums(Residue p)
      : p_(p), one_(broadcast({1, static_cast<Residue>((Word{1} << 32) / p)})), bias_((1U << 31) % p) {}

  /// A sum must leave room for its shortened start, and if split for 256 times the other half's.
  size_t exact_steps() const {
    return ((1U << 31) - (Split ? 257 : 1) * p_) / (p_ / 2 * (Split ? 128 : p_ / 2) * entries);
  }
  static void place(Step& step, size_t entry, size_t vector, Residues b) {
    const auto pair = [entry](Residues& both, Residues x) { both = entry == 0 ? x : (both & 0xffff) | x << 16; };
    if (!Split) return pair(step.half[vector], b);
    const auto high = cast<Residues>(cast<SignedResidues>(b + 128) >> 8);
    pair(step.half[0], b - (high << 8));
    pair(step.half[1], high);
  }
  static void add(Sum& sum, const Step& b, const std::int32_t* a) {
    const Residues factor = load_broadcast(a);
    sum.half[0] = add_pairs(sum.half[0], b.half[0], factor);
    sum.half[1] = add_pairs(sum.half[1], b.half[1], factor);
  }
  void shorten(Sum& sum) const { sum = {{reduce(sum.half[0]), reduce(sum.half[1])}}; }
  Residues finish(const Sum& sum, size_t vector) const {
    return reduce(Split ? sum.half[0] + (reduce(sum.half[1]) << 8) : sum.half[vector]);
  }

 private:
  static Residues add_pairs(Residues sum, Residues a, Residues b) {
#ifdef __AVX512F__
    if constexpr (Fused) {
      MPEVAL_VPDPWSSD(sum, a, b);
      return sum;
    }
    return sum + cast<Residues>(_mm512_madd_epi16(cast<__m512i>(a), cast<__m512i>(b)));
#else
    return sum + cast<Residues>(_mm256_madd_epi16(cast<__m256i>(a), cast<__m256i>(b)));
#endif
  }
  Residues reduce(Residues sum) const { return lift(fold(multiply_lazily(sum ^ 1U << 31, one_, p_), p_) - bias_, p_); }

  Residue p_;
  Twiddles one_;
  /// What flipping the sign bit adds to a sum.
  Residue bias_;
};

}  // namespace mpeval::MPEVAL_LEVEL

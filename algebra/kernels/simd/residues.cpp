// Conversions between ring elements and their residues modulo small numbers.
#include "algebra/kernels/simd/vector.hpp"

namespace mpeval::MPEVAL_LEVEL {
namespace {

void cut(Residue* out, size_t stride, size_t rows, const Word* in, size_t words, size_t n) {
  MPEVAL_ASSERT(rows <= 2 * words && (rows <= 1 || stride >= n));
  for (size_t row = 0; row < rows; ++row, out += stride) {
    const unsigned shift = row % 2 * 32;
    if (words == 1) {
      for (size_t i = 0; i < n; ++i) out[i] = in[i] >> shift;
    } else {
      for (size_t i = 0; i < n; ++i) out[i] = in[i * words + row / 2] >> shift;
    }
  }
}

/// The quotient is off by at most 1/2 + 3/8, so the rest is less than p in size and its low half determines it.
void remainders(Residue* out, size_t stride, const Residue* primes, const double* reciprocals, size_t rows,
                const Word* in, size_t n) {
  MPEVAL_ASSERT(rows <= 1 || stride >= n);
  size_t i = 0;
  for (; i + residue_lanes <= n; i += residue_lanes) {
    const auto first = load<Words>(in + i);
    const auto second = load<Words>(in + i + word_lanes);
    const Residues low = low_halves<false>(first, second);
    const Doubles x = nearest_doubles(first);
    const Doubles y = nearest_doubles(second);
    for (size_t j = 0; j < rows; ++j) {
      const Residues quotient =
          low_halves<false>(rounded_products(x, reciprocals[j]), rounded_products(y, reciprocals[j]));
      store(out + j * stride + i, lift(low - quotient * primes[j], primes[j]));
    }
  }
  for (; i < n; ++i) {
    for (size_t j = 0; j < rows; ++j) out[j * stride + i] = in[i] % primes[j];
  }
}

void widen(Word* out, const Residue* in, size_t n) {
  for (size_t i = 0; i < n; ++i) out[i] = in[i];
}

void combine(Residue p, Residue* out, const Residue* in, size_t stride, const Twiddle* weights, size_t rows, size_t n) {
  MPEVAL_ASSERT(is_small_modulus(p));
  for (size_t j = 0; j < rows; ++j) MPEVAL_ASSERT(weights[j].quotient == (Word{weights[j].value} << 32) / p);
  size_t i = 0;
  for (; i + residue_lanes <= n; i += residue_lanes) {
    Residues sum{};
    for (size_t j = 0; j < rows; ++j) {
      sum = fold(sum + fold(multiply_lazily(load<Residues>(in + j * stride + i), broadcast(weights[j]), p), p), p);
    }
    store(out + i, sum);
  }
  for (; i < n; ++i) {
    Word sum = 0;
    for (size_t j = 0; j < rows; ++j) sum = (sum + Word{in[j * stride + i]} * weights[j].value) % p;
    out[i] = sum;
  }
}

Words load_widened(const Residue* from, size_t count) {
#if defined(__AVX512F__)
  return cast<Words>(_mm512_maskz_cvtepu32_epi64(0xff, _mm256_maskz_loadu_epi32((1U << count) - 1, from)));
#elif defined(__AVX2__)
  if (count == word_lanes) return cast<Words>(_mm256_cvtepu32_epi64(load<__m128i>(from)));
#endif
  Words vector{};
  for (size_t lane = 0; lane < count; ++lane) vector[lane] = from[lane];
  return vector;
}

constexpr Word limb_mask = (Word{1} << limb_bits) - 1;

/// Leaves limb_bits in each limb, and returns what the last one carries out.
[[gnu::always_inline]] inline Words carry(Words* sum, size_t limbs) {
  Words rest{};
  for (size_t k = 0; k < limbs; ++k) {
    rest += sum[k];
    sum[k] = rest & limb_mask;
    rest >>= limb_bits;
  }
  return rest;
}

/// With y_i the inputs, x = sum y_i P / p_i - k P, where k is the whole part of sum y_i / p_i. The same sum over the
/// constants modulo r is below 2^30 (primes + 1) r. Its quotient by r is estimated to within (primes + 1)^2 / 2^22,
/// which must stay below 1/2, and taken 1/2 too small, so that the rest is in [0, 2r). `sum` holds 2 * limbs vectors.
[[gnu::always_inline]] inline void recombine_limbs(const Recombination& crt, size_t limbs, Words* sum, Word* out,
                                                   const Residue* in, size_t stride, size_t n) {
  const auto add = [&](Words factor, size_t constant) {
    const Residue* limb = crt.constants + constant * limbs;
    for (size_t k = 0; k < limbs; ++k) sum[k] += multiply_halves(factor, cast<Words>(Residues{} + limb[k]));
  };
  for (size_t first = 0; first < n; first += word_lanes) {
    const size_t count = smaller(word_lanes, n - first);
    for (size_t k = 0; k < limbs; ++k) sum[k] = Words{};
    Doubles wraps{};
    Doubles ratio{};
    for (size_t i = 0; i < crt.primes; ++i) {
      const Words y = load_widened(in + i * stride + first, count);
      wraps += to_doubles(y) * crt.reciprocals[i];
      ratio += to_doubles(y) * crt.ratios[i];
      add(y, i);
      // A limb has room for 64 products of 30 and 28 bits.
      if (i % 32 == 31) carry(sum, limbs);
    }
    const Words whole = round_to_words(wraps + 0.75) - 1;
    add(whole, crt.primes);
    const Words ceiling = round_to_words(ratio + to_doubles(whole) * crt.ratios[crt.primes]);
    const Words quotient = smaller(ceiling, ceiling - 1);
    add(quotient & limb_mask, crt.primes + 1);
    add(quotient >> limb_bits, crt.primes + 2);
    carry(sum, limbs);

    Words* less = sum + limbs;
    for (size_t k = 0; k < limbs; ++k) less[k] = sum[k] + crt.constants[(crt.primes + 1) * limbs + k];
    const Words too_large = -carry(less, limbs);
    Words word{};
    size_t filled = 0;
    size_t done = 0;
    for (size_t k = 0; k < limbs; ++k) {
      const Words limb = sum[k] ^ ((sum[k] ^ less[k]) & too_large);
      word |= limb << filled;
      filled += limb_bits;
      if (filled < 64) continue;
      scatter(out + first * crt.words + done++, crt.words, count, word);
      filled -= 64;
      word = limb >> (limb_bits - filled);
    }
    if (done < crt.words) scatter(out + first * crt.words + done, crt.words, count, word);
  }
}

template <size_t Limbs>
void recombine_from(const Recombination& crt, Word* out, const Residue* in, size_t stride, size_t n) {
  if constexpr (Limbs > 10) {
    auto* sum = static_cast<Words*>(__builtin_alloca_with_align(2 * crt.limbs * vector_bytes, 8 * vector_bytes));
    recombine_limbs(crt, crt.limbs, sum, out, in, stride, n);
  } else if (crt.limbs == Limbs) {
    Words registers[2 * Limbs];
    recombine_limbs(crt, Limbs, registers, out, in, stride, n);
  } else {
    recombine_from<Limbs + 1>(crt, out, in, stride, n);
  }
}

/// x y modulo 2^64, for x below 2^32.
Words low_product(Words x, Word y) {
#ifdef __AVX512DQ__
  return x * y;
#else
  return multiply_halves(x, Words{} + y) + (multiply_halves(x, Words{} + (y >> 32)) << 32);
#endif
}

/// As recombine_limbs(), for an r of one word. With the quotient rounded, the rest is about r / 2 at most, so it is
/// known from its low word and its sign. The sign is the estimate's where that is far from 0, and else the word's.
/// `Primes` is their number, or 0 for any. A `Narrow` r is at most 2^31, so that the low half of the rest tells all.
template <size_t Primes, bool Narrow>
void recombine_word(const Recombination& shared, Word* __restrict out, const Residue* in, size_t stride, size_t n) {
  const Recombination crt = shared;
  const size_t primes = Primes != 0 ? Primes : crt.primes;
  const Word r = crt.whole_constants[primes + 1];
  const auto product = [](Words x, Word y) { return Narrow ? multiply_halves(x, Words{} + y) : low_product(x, y); };
  const auto recombine = [&](size_t first, size_t count) __attribute__((always_inline)) {
    Words sum{};
    Doubles wraps = -0.25 - Doubles{};
    Doubles ratio{};
#pragma GCC unroll 5
    for (size_t i = 0; i < primes; ++i) {
      const Words y = load_widened(in + i * stride + first, count);
      const Doubles real = word_lanes >= 8 ? nearest_doubles(y) : to_doubles(y);
      wraps = fused(real, crt.reciprocals[i], wraps);
      ratio = fused(real, crt.ratios[i], ratio);
      sum += product(y, crt.whole_constants[i]);
    }
    wraps += rounder;
    sum += product(cast<Words>(wraps) & low_half, crt.whole_constants[primes]);
    ratio = fused(wraps - rounder, crt.ratios[primes], ratio);
    const Doubles quotient = ratio + rounder;
    if constexpr (Narrow) {
      const auto rest = cast<Residues>(sum - product(cast<Words>(quotient), r));
      return scatter(out + first, 1, count, cast<Words>(lift(rest, static_cast<Residue>(r))) & low_half);
    }
    const Words rest = sum - (cast<Words>(quotient) - cast<Word>(rounder)) * r;
    const Doubles fraction = ratio - (quotient - rounder);
    const Doubles threshold = cast<SignedWords>(rest) < 0 ? 0.25 - Doubles{} : -0.25 - Doubles{};
    scatter(out + first, 1, count, fraction < threshold ? rest + r : rest);
  };
  size_t first = 0;
  for (; first + word_lanes <= n; first += word_lanes) recombine(first, word_lanes);
  if (first < n) recombine(first, n - first);
}

void recombine(const Recombination& crt, Word* out, const Residue* in, size_t stride, size_t n) {
  MPEVAL_ASSERT(crt.primes >= 1 && (crt.primes + 1) * (crt.primes + 1) < 1 << 21);
  MPEVAL_ASSERT(crt.limbs * limb_bits > 64 * (crt.words - 1) && crt.limbs * limb_bits < 64 * (crt.words + 1));
  if (crt.words > 1) return recombine_from<3>(crt, out, in, stride, n);
  // Only AVX-512 multiplies whole words in one step.
  if (word_lanes < 8 && crt.whole_constants[crt.primes + 1] - 1 < Word{1} << 31) {
    if (crt.primes == 2) return recombine_word<2, true>(crt, out, in, stride, n);
    if (crt.primes == 3) return recombine_word<3, true>(crt, out, in, stride, n);
  }
  if (crt.primes == 2) return recombine_word<2, false>(crt, out, in, stride, n);
  if (crt.primes == 3) return recombine_word<3, false>(crt, out, in, stride, n);
  if (crt.primes == 5) return recombine_word<5, false>(crt, out, in, stride, n);
  recombine_word<0, false>(crt, out, in, stride, n);
}

}  // namespace

extern const ResidueKernels residue_table{cut, remainders, widen, combine, recombine};

}  // namespace mpeval::MPEVAL_LEVEL

#pragma once

#include <NTL/ZZ.h>

#include <cmath>

#include "property_tests/kernels/harness.hpp"

namespace mpeval::testing {

static_assert(kernels_in<ResidueKernels> == 5, "give the new kernel a test here");

inline Twiddle with_quotient(Word value, Residue p) {
  return {static_cast<Residue>(value), static_cast<Residue>((value << 32) / p)};
}

/// Rows of n residues with gaps between them.
struct Rows {
  size_t count;
  size_t n;
  size_t stride;

  Rows(Random& random, size_t rows, size_t columns) : count(rows), n(columns), stride(n + random.between(0, 3)) {}
  size_t size() const { return count == 0 ? 0 : (count - 1) * stride + n; }

  /// Leaves the gaps as they are.
  template <class Formula>
  std::vector<Residue> filled(std::vector<Residue> cells, Formula formula) const {
    for (size_t row = 0; row < count; ++row) {
      for (size_t i = 0; i < n; ++i) cells[row * stride + i] = formula(row, i);
    }
    return cells;
  }
};

TEST(ResidueKernels, CutAndWiden) {
  for_random_cases(1, [](Random& random) {
    const size_t words = random.between(1, 4);
    const Rows rows(random, random.between(1, 2 * words), random.between(0, 70));
    const auto in = random.dirt<Word>(rows.n * words);
    const auto before = random.dirt<Residue>(rows.size());
    expect_from_every_variant(
        &ResidueKernels::cut, before,
        rows.filled(before, [&](size_t row, size_t i) { return in[i * words + row / 2] >> row % 2 * 32; }),
        [&](auto kernel, Residue* out) { kernel(out, rows.stride, rows.count, Guarded(in).data(), words, rows.n); });
    expect_from_every_variant(&ResidueKernels::widen, random.dirt<Word>(before.size()),
                              std::vector<Word>(before.begin(), before.end()),
                              [&](auto kernel, Word* out) { kernel(out, Guarded(before).data(), before.size()); });
  });
}

TEST(ResidueKernels, Remainders) {
  for_random_cases(3, [](Random& random) {
    const Rows rows(random, random.between(1, 5), random.between(0, 70));
    std::vector<Residue> primes;
    std::vector<double> reciprocals;
    while (primes.size() < rows.count) {
      primes.push_back(random.magnitude(2, Word{1} << 31));
      reciprocals.push_back(1.0 / primes.back());
    }
    const Word least = std::ranges::min(primes);
    auto in = random.numbers<Word>(rows.n, least < 1 << 14 ? least << 50 : ~Word{0});
    // A quotient is rounded the wrong way when the rest is about half of the modulus.
    for (Word& x : in) x -= random.one_in(4) && x >= 2 * least ? x % least + least / 2 : 0;
    const auto before = random.dirt<Residue>(rows.size());
    expect_from_every_variant(
        &ResidueKernels::remainders, before,
        rows.filled(before, [&](size_t row, size_t i) { return in[i] % primes[row]; }), [&](auto kernel, Residue* out) {
          kernel(out, rows.stride, Guarded(primes).data(), reciprocals.data(), rows.count, Guarded(in).data(), rows.n);
        });
  });
}

TEST(ResidueKernels, Combine) {
  for_random_cases(3, [](Random& random) {
    const Residue p = random.magnitude(2, Word{1} << 31);
    const Rows rows(random, random.magnitude(1, 40), random.between(0, 50));
    const auto in = random.numbers<Residue>(rows.size(), random.one_in(2) ? p - 1 : ~Residue{0});
    std::vector<Twiddle> weights;
    std::vector<Residue> expected(rows.n);
    for (const Word weight : random.numbers<Word>(rows.count, p - 1)) {
      const size_t start = weights.size() * rows.stride;
      for (size_t i = 0; i < rows.n; ++i) expected[i] = (expected[i] + weight * in[start + i]) % p;
      weights.push_back(with_quotient(weight, p));
    }
    const bool in_place = rows.count == 1;
    SCOPED_TRACE("modulo " + std::to_string(p));
    expect_from_every_variant(&ResidueKernels::combine, in_place ? in : random.dirt<Residue>(rows.n), expected,
                              [&](auto kernel, Residue* out) {
                                kernel(p, out, in_place ? out : Guarded(in).data(), rows.stride, weights.data(),
                                       rows.count, rows.n);
                              });
  });
}

/// Recombines integers below half the product of `count` primes under `bound`, modulo r.
inline void check_recombination(Random& random, const NTL::ZZ& r, size_t count, long bound, size_t n) {
  std::vector<long> primes;
  NTL::ZZ product(1);
  for (long p = bound - 1; primes.size() < count; --p) {
    if (NTL::ProbPrime(p) == 0) continue;
    primes.push_back(p);
    product *= p;
  }
  const size_t words = (NTL::NumBits(r - 1) + 63) / 64;
  const size_t limbs = NTL::NumBits(r - 1) / limb_bits + 1;
  std::vector<double> reciprocals;
  std::vector<Residue> constants;
  std::vector<double> ratios;
  std::vector<Word> whole;
  const auto add_limbs = [&](const NTL::ZZ& x) {
    for (size_t k = 0; k < limbs; ++k) constants.push_back(NTL::trunc_long(x >> k * limb_bits, limb_bits));
  };
  for (size_t i = 0; i <= count; ++i) {
    if (i < count) reciprocals.push_back(1.0 / primes[i]);
    const NTL::ZZ constant = (i < count ? product / primes[i] : -product) % r;
    add_limbs(constant);
    whole.push_back(NTL::trunc_long(constant, 64));
    ratios.push_back(std::ldexp(NTL::conv<double>((constant << 64) / r), -64));
  }
  whole.push_back(NTL::trunc_long(r, 64));
  for (const NTL::ZZ& x : {r, r << limb_bits}) add_limbs(-x % NTL::power2_ZZ(limbs * limb_bits));

  // The edges are 0, the bound, the multiples of r and their midpoints, and the largest residues.
  const NTL::ZZ half = (product + 1) / 2;
  std::vector<NTL::ZZ> integers(n);
  std::vector<Word> expected(n * words);
  for (size_t i = 0; i < n; ++i) {
    NTL::ZZ& x = integers[i];
    if (random.one_in(5)) {
      for (const long p : primes) x += product / p * (p - 1 - static_cast<long>(random.between(0, 9)));
      x %= product;
    } else if (!random.one_in(4)) {
      const auto bytes = random.dirt<std::uint8_t>(4 * count + 8);
      x = NTL::ZZFromBytes(bytes.data(), bytes.size()) % half;
      if (random.one_in(2)) x += r / static_cast<long>(random.between(1, 4)) - x % r;
    }
    x = (x - static_cast<long>(random.between(0, 1))) % half;
    NTL::BytesFromZZ(reinterpret_cast<unsigned char*>(&expected[i * words]), x % r, 8 * words);
  }
  const Rows rows(random, count, n);
  std::vector<long> weights;
  weights.reserve(count);
  for (const long p : primes) weights.push_back(NTL::InvMod(product / p % p, p));
  const auto in = rows.filled(random.dirt<Residue>(rows.size()), [&](size_t row, size_t i) {
    return integers[i] % primes[row] * weights[row] % primes[row];
  });
  SCOPED_TRACE(::testing::Message() << count << " primes below " << bound << " to " << NTL::NumBits(r - 1) << " bits");
  expect_from_every_variant(
      &ResidueKernels::recombine, random.dirt<Word>(n * words), expected, [&](auto kernel, Word* out) {
        kernel({count, words, limbs, reciprocals.data(), Guarded(constants).data(), ratios.data(), whole.data()}, out,
               Guarded(in).data(), rows.stride, n);
      });
}

TEST(ResidueKernels, Recombine) {
  for_random_cases(6, [](Random& random) {
    const long bits = random.one_in(2) ? random.between(2, 340) : random.among({2, 16, 31, 32, 33, 63, 64, 84, 128});
    const auto bytes = random.dirt<std::uint8_t>(bits);
    const NTL::ZZ less = NTL::trunc_ZZ(NTL::ZZFromBytes(bytes.data(), bits), random.among({0, 1, 400}) % bits);
    check_recombination(random, NTL::power2_ZZ(bits) - less, random.between(1, random.one_in(4) ? 70 : 6),
                        1L << random.among({13, 24, 30}), random.between(0, 20));
  });
}

TEST(ResidueKernels, RecombineTheMostPrimes) {
  Random random(1);
  for (const long bits : {64, 2000}) check_recombination(random, NTL::power2_ZZ(bits) - 1, 1024, 1L << 30, 11);
}

}  // namespace mpeval::testing

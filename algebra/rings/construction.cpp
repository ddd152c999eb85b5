#include "algebra/rings/construction.hpp"

#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_pXFactoring.h>
#include <gmp.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "algebra/rings/integers.hpp"
#include "algebra/rings/primes.hpp"
#include "core/ntl_lock.hpp"

namespace mpeval {
namespace {

/// A copy of a non-negative integer, for the functions that GMP has and NTL lacks.
class GmpInteger {
 public:
  explicit GmpInteger(const NTL::ZZ& n) {
    const std::vector<Word> words = to_words(n);
    mpz_init(value_);
    mpz_import(value_, words.size(), -1, sizeof(Word), 0, 0, words.data());
  }
  GmpInteger(const GmpInteger&) = delete;
  GmpInteger& operator=(const GmpInteger&) = delete;
  ~GmpInteger() { mpz_clear(value_); }

  mpz_ptr get() { return value_; }
  NTL::ZZ to_ntl() const {
    std::vector<Word> words(mpz_sizeinbase(value_, 2) / 64 + 1);
    mpz_export(words.data(), nullptr, -1, sizeof(Word), 0, 0, value_);
    return to_integer(words);
  }

 private:
  mpz_t value_;
};

/// Rabin, "Probabilistic algorithms in finite fields": m of degree n is irreducible over GF(p) just if it divides
/// x^(p^n) - x and is coprime to x^(p^(n/q)) - x for each prime q of n. NTL's own test could not be cancelled.
bool passes_rabin_test(const NTL::ZZ_pX& m) {
  const size_t degree = NTL::deg(m);
  if (degree == 1) return true;
  const NTL::ZZ_pXModulus modulus(m);
  const NTL::ZZ_pX x(NTL::INIT_MONO, 1);
  const NTL::ZZ& p = NTL::ZZ_p::modulus();
  NTL::ZZ_pX frobenius = x;
  for (long bit = NTL::NumBits(p) - 2; bit >= 0; --bit) {
    check_cancelled();
    NTL::SqrMod(frobenius, frobenius, modulus);
    if (NTL::bit(p, bit) != 0) NTL::MulByXMod(frobenius, frobenius, m);
  }
  const auto compose = [&](const NTL::ZZ_pX& f, const NTL::ZZ_pX& g) {
    check_cancelled();
    return NTL::CompMod(f, g, modulus);
  };
  // x^(p^k).
  const auto conjugate = [&](size_t k) {
    NTL::ZZ_pX result = frobenius;
    for (int bit = static_cast<int>(std::bit_width(k)) - 2; bit >= 0; --bit) {
      result = compose(result, result);
      if ((k >> bit & 1) != 0) result = compose(result, frobenius);
    }
    return result;
  };
  const auto is_coprime = [&](size_t q) { return NTL::deg(NTL::GCD(conjugate(degree / q) - x, m)) == 0; };
  return NTL::IsX(conjugate(degree)) != 0 && std::ranges::all_of(prime_factors(degree), is_coprime);
}

bool is_irreducible(const NTL::ZZ& prime, const std::vector<NTL::ZZ>& digits) {
  const NtlLock lock;
  const long degree = std::ssize(digits);
  if (NTL::compare(prime, 2) == 0) {
    NTL::GF2X m(NTL::INIT_MONO, degree);
    for (long i = 0; i < degree; ++i) NTL::SetCoeff(m, i, NTL::IsOdd(digits[i]));
    return NTL::IterIrredTest(m) != 0;
  }
  const NTL::ZZ_pPush push(prime);
  NTL::ZZ_pX m(NTL::INIT_MONO, degree);
  for (long i = 0; i < degree; ++i) NTL::SetCoeff(m, i, NTL::conv<NTL::ZZ_p>(digits[i]));
  return passes_rabin_test(m);
}

}  // namespace

bool is_prime(const NTL::ZZ& n) {
  // Up to 24 rounds, GMP runs Baillie-PSW alone.
  return NTL::sign(n) > 0 && mpz_probab_prime_p(GmpInteger(n).get(), 24) != 0;
}

std::optional<PrimePower> as_prime_power(const NTL::ZZ& n) {
  const NtlLock lock;
  if (NTL::compare(n, 2) < 0) return std::nullopt;
  GmpInteger base(n);
  GmpInteger root(n);
  long exponent = 1;
  for (long k = 2; mpz_perfect_power_p(base.get()) != 0; exponent *= k) {
    while (mpz_root(root.get(), base.get(), k) == 0) k = NTL::NextPrime(k + 1);
    mpz_swap(base.get(), root.get());
  }
  NTL::ZZ prime = base.to_ntl();
  if (!is_prime(prime)) return std::nullopt;
  return PrimePower{std::move(prime), exponent};
}

RingSpec integers_modulo(const NTL::ZZ& r) { return {.characteristic = to_words(r), .is_field = is_prime(r)}; }

RingSpec extend_ring(const RingSpec& base, const std::vector<NTL::ZZ>& digits, std::string generator) {
  RingSpec ring = base;
  const size_t words = base.digit_words();
  ring.modulus.resize(digits.size() * words);
  for (size_t i = 0; i < digits.size(); ++i) to_words({&ring.modulus[i * words], words}, digits[i]);
  ring.generator = std::move(generator);
  ring.is_field = base.is_field && is_irreducible(to_integer(base.characteristic), digits);
  return ring;
}

}  // namespace mpeval

// Arithmetic modulo r up to 2^64, position by position. Each formula is a template over a vector and a single word.
#include "algebra/kernels/simd/vector.hpp"

namespace mpeval::MPEVAL_LEVEL {
namespace {

template <class T>
struct DoubleWord {
  T low;
  T high;
};

DoubleWord<Word> full_product(Word a, Word b) {
  const __uint128_t product = static_cast<__uint128_t>(a) * b;
  return {static_cast<Word>(product), static_cast<Word>(product >> 64)};
}

[[maybe_unused]] DoubleWord<Words> full_product(Words a, Words b) {
  const Words low = multiply_halves(a, b);
  const Words first = multiply_halves(a >> 32, b) + (low >> 32);
  const Words second = multiply_halves(a, b >> 32) + (first & low_half);
  return {(second << 32) | (low & low_half), multiply_halves(a >> 32, b >> 32) + (first >> 32) + (second >> 32)};
}

/// x or 0. Of a choice between single words GCC makes a branch, which random data mispredict.
Word only_if(bool condition, Word x) { return -static_cast<Word>(condition) & x; }

template <class T>
T difference(T a, T b, Word r) {
  if constexpr (std::is_same_v<T, Word>) return a - b + only_if(a < b, r);
  return a < b ? a - b + r : a - b;
}

template <class T>
T sum(T a, T b, Word r) {
  const T room = r - 1 - b;
  if constexpr (std::is_same_v<T, Word>) return a + b - only_if(a > room, r);
  return a > room ? a + b - r : a + b;
}

/// a b + c modulo any r below 2^64, by Möller and Granlund, "Improved division by invariant integers", Algorithm 4.
template <class T>
T divide_product(const WordModulus& modulus, T a, T b, T c) {
  const Word divisor = modulus.value << modulus.shift;
  const auto [low, high] = full_product(a << modulus.shift, b);
  const auto estimate = full_product(high, T{} + modulus.reciprocal);
  const T fraction = estimate.low + low;
  const T quotient = estimate.high + high + 1;
  T rest = low - (fraction < low ? quotient + 1 : quotient) * divisor;
  if constexpr (std::is_same_v<T, Word>) {
    rest += only_if(rest > fraction, divisor);
  } else {
    rest = rest > fraction ? rest + divisor : rest;
  }
  rest = smaller<T>(rest, rest - divisor);
  return sum<T>(rest >> modulus.shift, c, modulus.value);
}

/// Barrett's reduction in 32-bit products, for an r of `bits` bits that is no power of two. Each of the quotient's two
/// factors is rounded down, at a loss of less than 1/2, so the rest is below 2r.
struct NarrowProduct {
  static constexpr Word bound = Word{1} << 30;

  Word r;
  unsigned bits = 64 - __builtin_clzll(r);
  Word reciprocal = (Word{1} << (bits + 31)) / r;

  Words operator()(Words a, Words b, Words c) const {
    const Words total = multiply_halves(a, b) + c;
    const Words quotient = multiply_halves(total >> (bits - 2), Words{} + reciprocal) >> 33;
    return cast<Words>(fold(cast<Residues>(total - multiply_halves(quotient, Words{} + r)), r));
  }
};

#ifdef __FMA__
/// a b + c is below 2^64, and its quotient at most r.
constexpr Word half_word_bound = Word{1} << 32;

[[maybe_unused]] Words half_word_product(Word r, double reciprocal, Words a, Words b, Words c) {
  const Words total = multiply_halves(a, b) + c;
  return lift(total - multiply_halves(rounded_products(nearest_doubles(total), reciprocal), Words{} + r), r);
}

/// The quotient below is off by at most 1/2 + 3r / 2^53, so for r below this bound the rest is less than r in size.
constexpr Word floating_bound = Word{1} << 50;

Words floating_product(Word r, double reciprocal, Words a, Words b, Words c) {
  const Doubles x = to_doubles(a);
  const Doubles y = to_doubles(b);
  const Doubles high = x * y;
  const Doubles low = fused(x, y, -high);
  const Doubles quotient = fused(high, reciprocal, rounder - Doubles{}) - rounder;
  const Doubles rest = low + fused(quotient, -static_cast<double>(r), high);
  const Words total = lift(cast<Words>(rest + rounder) - cast<Word>(rounder), r) + c;
  return smaller(total, total - r);
}
#endif

template <class Formula>
void apply(Word* out, const Word* a, const Word* b, size_t n, Formula formula) {
  size_t i = 0;
  for (; i + word_lanes <= n; i += word_lanes) store(out + i, formula(load<Words>(a + i), load<Words>(b + i)));
  for (; i < n; ++i) out[i] = formula(a[i], b[i]);
}

void add(const WordModulus& modulus, Word* out, const Word* a, const Word* b, size_t n) {
  apply(out, a, b, n, [r = modulus.value](auto x, auto y) { return sum(x, y, r); });
}

void subtract(const WordModulus& modulus, Word* out, const Word* a, const Word* b, size_t n) {
  apply(out, a, b, n, [r = modulus.value](auto x, auto y) { return difference(x, y, r); });
}

/// Applies the formula to the whole vectors, and returns how many positions those are.
template <class Formula>
size_t apply_to_vectors(Word* out, const Word* a, Operand b, Operand c, size_t n, Formula formula) {
  if (n < word_lanes) return 0;
  const Words single_b = Words{} + *b.data;
  const Words single_c = Words{} + *c.data;
  size_t i = 0;
  for (; i + word_lanes <= n; i += word_lanes) {
    store(out + i, formula(load<Words>(a + i), b.step != 0 ? load<Words>(b.data + i) : single_b,
                           c.step != 0 ? load<Words>(c.data + i) : single_c));
  }
  return i;
}

template <class Formula>
void apply_from(size_t i, Word* out, const Word* a, Operand b, Operand c, size_t n, Formula formula) {
  for (; i < n; ++i) out[i] = formula(a[i], b.data[i * b.step], c.data[i * c.step]);
}

void multiply_add(const WordModulus& shared_modulus, Word* out, const Word* a, Operand b, Operand c, size_t n) {
  const WordModulus modulus = shared_modulus;
  const Word r = modulus.value;
  MPEVAL_ASSERT((r == 0 || r << modulus.shift >> 63 == 1) && b.step <= 1 && c.step <= 1);
  if ((r & (r - 1)) == 0) {
    const auto mask = [r](auto x, auto y, auto z) { return (x * y + z) & (r - 1); };
    return apply_from(apply_to_vectors(out, a, b, c, n, mask), out, a, b, c, n, mask);
  }
  const auto divide = [modulus](auto x, auto y, auto z) { return divide_product(modulus, x, y, z); };
  const bool is_narrow = word_lanes < 8 && r < NarrowProduct::bound;
  size_t done = is_narrow && n >= word_lanes ? apply_to_vectors(out, a, b, c, n, NarrowProduct{r}) : 0;
#ifdef __FMA__
  const double reciprocal = 1 / static_cast<double>(r);
  const auto half_word = [=](Words x, Words y, Words z) { return half_word_product(r, reciprocal, x, y, z); };
  const auto floating = [=](Words x, Words y, Words z) { return floating_product(r, reciprocal, x, y, z); };
  if (r < half_word_bound && word_lanes >= 8) {
    // Only AVX-512 turns a whole word into a double in one step.
    done = apply_to_vectors(out, a, b, c, n, half_word);
  } else if (r < floating_bound && !is_narrow) {
    done = apply_to_vectors(out, a, b, c, n, floating);
  } else if (word_lanes >= 8) {
    // With fewer lanes, the scalar unit's 64-bit multiplier is faster.
    done = apply_to_vectors(out, a, b, c, n, divide);
  }
#endif
  apply_from(done, out, a, b, c, n, divide);
}

}  // namespace

extern const WordKernels word_table{add, subtract, multiply_add};

}  // namespace mpeval::MPEVAL_LEVEL

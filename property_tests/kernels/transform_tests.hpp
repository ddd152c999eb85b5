#pragma once

#include "property_tests/kernels/residue_tests.hpp"

namespace mpeval::testing {

static_assert(kernels_in<TransformKernels> == 2, "give the new kernel a test here");

/// i, with the bits of the numbers below `length` in the opposite order.
inline size_t reversed(size_t i, size_t length) {
  size_t result = 0;
  for (; length > 1; length /= 2, i /= 2) result = 2 * result + i % 2;
  return result;
}

/// The values at 1, w, w^2, ... of the polynomial with these `length` coefficients, from its even and its odd part.
inline void plain_transform(Word* values, const Word* coefficients, size_t stride, size_t length, Word w, Word p) {
  if (length == 1) {
    *values = *coefficients;
    return;
  }
  const size_t half = length / 2;
  plain_transform(values, coefficients, 2 * stride, half, w * w % p, p);
  plain_transform(values + half, coefficients + stride, 2 * stride, half, w * w % p, p);
  for (Word i = 0, x = 1; i < half; ++i, x = x * w % p) {
    const Word odd = x * values[half + i] % p;
    values[half + i] = (values[i] + p - odd) % p;
    values[i] = (values[i] + odd) % p;
  }
}

/// A shape, and a prime with its roots. The prime is the least or the largest that serves, or one between.
class TransformCase {
 public:
  TransformShape shape{};
  Residue p = 0;
  /// Its order is the length.
  Word root = 0;

  explicit TransformCase(Random& random) {
    shape.lanes = random.among({1, 16});
    // From 2^13 residues on the kernels recurse, and from 2^15 on twice.
    const size_t size = size_t{1} << random.between(shape.lanes == 1 ? 6 : 4, random.one_in(5) ? 16 : 11);
    shape.length = size / shape.lanes;
    shape.count = size > 4096 ? random.between(1, size == 8192 ? 2 : 1) : random.between(1, 3);
    const long order = std::max<long>(shape.length, 4);
    const long most = (1L << 30) / order - 1;
    long multiple = random.among({1, static_cast<Word>(most), random.between(1, most)});
    const long step = multiple < most / 2 ? 1 : -1;
    while (NTL::ProbPrime(multiple * order + 1) == 0) multiple += step;
    p = multiple * order + 1;
    long non_square = 2;
    while (NTL::PowerMod(non_square, p / 2, p) == 1) ++non_square;
    root = NTL::PowerMod(non_square, (p - 1) / shape.length, p);
    roots_ = reversed_powers(root);
    inverse_roots_ = reversed_powers(NTL::InvMod(root, p));
  }

  size_t size() const { return shape.length * shape.lanes; }
  TransformPrime prime() const {
    Residue inverse = 1;
    for (Residue power = p, i = 0; i < 31; ++i, power *= power) inverse *= power;
    return {p, inverse, roots_.data(), inverse_roots_.data()};
  }
  std::string text() const {
    return (::testing::Message() << shape.count << " of length " << shape.length << " in " << shape.lanes
                                 << " lanes, modulo " << p)
        .GetString();
  }

 private:
  std::vector<Twiddle> reversed_powers(Word w) const {
    const size_t count = shape.length / 2;
    std::vector<Twiddle> powers(count + 16);
    for (Word i = 0, x = 1; i < count; ++i, x = x * w % p) powers[reversed(i, count)] = with_quotient(x, p);
    return powers;
  }

  std::vector<Twiddle> roots_;
  std::vector<Twiddle> inverse_roots_;
};

/// The operands of a PointwiseSum of any form, and its value.
class SumCase {
 public:
  std::vector<Residue> a;
  std::vector<Residue> value;

  SumCase(Random& random, Residue p, size_t n, bool may_wrap) : a(random.numbers<Residue>(n, p - 1)), value(a) {
    if (random.one_in(4)) return;
    const bool second = !random.one_in(3);
    b_ = random.numbers<Residue>(n, p - 1);
    c_ = random.numbers<Residue>(second ? n : 0, p - 1);
    d_ = random.numbers<Residue>(second ? n : 0, p - 1);
    e_ = random.numbers<Residue>(random.one_in(2) ? n : 0, p - 1);
    wraps_ = second && may_wrap && n % 32 == 0 && random.one_in(2);
    const Word divisor = NTL::InvMod((1L << 32) % p, p);
    for (size_t i = 0; i < n; ++i) {
      Word sum = Word{a[i]} * b_[i];
      if (second) sum += Word{c_[i]} * d_[i] * (!wraps_ ? 1 : i < n / 2 ? 2 : 0);
      value[i] = (sum % p * divisor + (e_.empty() ? 0 : e_[i])) % p;
    }
  }

  /// Calls `action` with the sum, whose first operand is at `first`.
  template <class Action>
  void with_sum(const Residue* first, Action action) const {
    const auto at = [](const std::vector<Residue>& x, Guarded<Residue>&& copy) {
      return x.empty() ? nullptr : copy.data();
    };
    action({first, at(b_, Guarded(b_)), at(c_, Guarded(c_)), at(d_, Guarded(d_)), at(e_, Guarded(e_)), wraps_});
  }

 private:
  std::vector<Residue> b_;
  std::vector<Residue> c_;
  std::vector<Residue> d_;
  std::vector<Residue> e_;
  bool wraps_ = false;
};

TEST(TransformKernels, Forward) {
  for_random_cases(1.5, [](Random& random) {
    const TransformCase job(random);
    const auto [length, lanes, count] = job.shape;
    const bool half = length > 1 && random.one_in(2);
    const bool monic = half && random.one_in(2);
    const size_t rows = half ? length / 2 : length;
    const auto in = random.numbers<Residue>(count * rows * lanes, job.p - 1);
    std::vector<Residue> expected(count * job.size());
    std::vector<Word> coefficients(length);
    std::vector<Word> values(length);
    if (monic) coefficients[rows] = 1;
    for (size_t k = 0; k < count; ++k) {
      for (size_t lane = 0; lane < lanes; ++lane) {
        for (size_t i = 0; i < rows; ++i) coefficients[i] = in[(k * rows + i) * lanes + lane];
        plain_transform(values.data(), coefficients.data(), 1, length, job.root, job.p);
        for (size_t i = 0; i < length; ++i) expected[(k * length + i) * lanes + lane] = values[reversed(i, length)];
      }
    }
    SCOPED_TRACE(job.text() + (monic ? ", monic" : half ? ", half" : ""));
    expect_from_every_variant(&TransformKernels::forward, random.dirt<Residue>(expected.size()), expected,
                              [&](auto kernel, Residue* out) {
                                kernel(job.prime(), job.shape, out, Guarded(in).data(), half, monic, out + 4096);
                              });
  });
}

TEST(TransformKernels, Inverse) {
  for_random_cases(1.5, [](Random& random) {
    const TransformCase job(random);
    const auto [length, lanes, count] = job.shape;
    const SumCase sum(random, job.p, count * job.size(), count == 1);
    const size_t first = random.one_in(2) ? 0 : random.between(0, length - 1);
    const size_t rows = random.one_in(2) ? length - first : random.between(0, length - first);
    const Word scale = random.numbers<Word>(1, job.p - 2)[0] + 1;
    std::vector<Residue> expected(count * rows * lanes);
    std::vector<Word> values(length);
    std::vector<Word> coefficients(length);
    for (size_t k = 0; k < count; ++k) {
      for (size_t lane = 0; lane < lanes; ++lane) {
        for (size_t i = 0; i < length; ++i) values[reversed(i, length)] = sum.value[(k * length + i) * lanes + lane];
        plain_transform(coefficients.data(), values.data(), 1, length, NTL::InvMod(job.root, job.p), job.p);
        for (size_t i = 0; i < rows; ++i) {
          expected[(k * rows + i) * lanes + lane] = coefficients[first + i] * scale % job.p;
        }
      }
    }
    const bool in_place = count == 1 && random.one_in(2);
    const auto dirt = random.dirt<Residue>(job.size());
    const auto call = [&, shape = job.shape](auto kernel, Residue* out) {
      Guarded<Residue> a(sum.a);
      Guarded<Residue> work(dirt);
      sum.with_sum(a.data(), [&](const PointwiseSum& in) {
        kernel(job.prime(), shape, out, (in_place ? a : work).data(), in, first, rows, with_quotient(scale, job.p));
      });
    };
    SCOPED_TRACE(job.text());
    expect_from_every_variant(&TransformKernels::inverse, random.dirt<Residue>(expected.size()), expected, call);
  });
}

}  // namespace mpeval::testing

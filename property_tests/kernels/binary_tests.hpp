#pragma once

#include <NTL/GF2X.h>

#include "property_tests/kernels/harness.hpp"

namespace mpeval::testing {

static_assert(kernels_in<BinaryKernels> == 9, "give the new kernel a test here");

/// GF(2)[a]/(m) on NTL, for a random m that is dense or has few terms.
class BinaryRing {
 public:
  explicit BinaryRing(Random& random)
      : degree_(random.one_in(2) ? random.between(1, 260) : random.among({1, 63, 64, 65, 127, 128, 129, 192})),
        words_((degree_ + 63) / 64),
        tail_(words_),
        reciprocal_(words_) {
    m_ = read(draw(random, 1).data());
    if (random.one_in(2)) m_ = NTL::trunc(m_, 9);
    NTL::SetCoeff(m_, degree_);
    const NTL::GF2X shifted = m_ << (64 * words_ - degree_);
    write(tail_.data(), shifted);
    write(reciprocal_.data(), NTL::GF2X(NTL::INIT_MONO, 128 * words_) / shifted);
  }

  size_t words() const { return words_; }
  std::string text() const { return "degree " + std::to_string(degree_); }
  BinaryModulus modulus() const {
    return {words_, static_cast<unsigned>(64 * words_ - degree_), tail_.data(), reciprocal_.data()};
  }

  std::vector<Word> draw(Random& random, size_t n) const {
    std::vector<Word> elements = random.numbers<Word>(n * words_, ~Word{0});
    for (size_t i = 1; i <= n; ++i) elements[i * words_ - 1] >>= 64 * words_ - degree_;
    return elements;
  }

  void multiply_add(Word* out, const Word* a, const Word* b, const Word* c) const {
    write(out, read(a) * read(b) % m_ + read(c));
  }

 private:
  NTL::GF2X read(const Word* in) const {
    return NTL::GF2XFromBytes(reinterpret_cast<const unsigned char*>(in), 8 * words_);
  }
  void write(Word* out, const NTL::GF2X& x) const {
    NTL::BytesFromGF2X(reinterpret_cast<unsigned char*>(out), x, 8 * words_);
  }

  size_t degree_;
  size_t words_;
  NTL::GF2X m_;
  std::vector<Word> tail_;
  std::vector<Word> reciprocal_;
};

TEST(BinaryKernels, MultiplyAdd) {
  for_random_cases(2, [](Random& random) {
    const BinaryRing ring(random);
    SCOPED_TRACE(ring.text());
    check_multiply_add(
        random, &BinaryKernels::multiply_add, ring.words(), random.between(0, 27),
        [&](size_t n) { return ring.draw(random, n); }, [&](auto... arguments) { ring.multiply_add(arguments...); },
        [&](auto kernel, auto... arguments) { kernel(ring.modulus(), arguments...); });
  });
}

TEST(BinaryKernels, AndXor) {
  for_random_cases(1, [](Random& random) {
    check_multiply_add(
        random, &BinaryKernels::and_xor, 1, random.between(0, 40), [&](size_t n) { return random.dirt<Word>(n); },
        [](Word* out, const Word* a, const Word* b, const Word* c) { *out = (*a & *b) ^ *c; },
        [](auto kernel, auto... arguments) { kernel(arguments...); });
  });
}

TEST(BinaryKernels, WordProduct) {
  for_random_cases(1, [](Random& random) {
    const BinaryRing ring(random);
    const size_t words = ring.words();
    const ProductShape shape(random, random.between(0, 4), random.between(0, 7), random.between(1, 19), words);
    const std::vector<Word> a = ring.draw(random, shape.rows * shape.depth);
    std::vector<Word> b = random.dirt<Word>(shape.b_size());
    for (size_t row = 0; row < shape.b_height; ++row) {
      std::ranges::copy(ring.draw(random, shape.n), &b[row * shape.b_stride]);
    }
    const std::vector<Word> before = random.dirt<Word>(shape.out_size());
    std::vector<Word> expected = before;
    for (size_t row = 0; row < shape.rows; ++row) {
      for (size_t i = 0; i < shape.n * words; i += words) {
        Word* sum = &expected[row * shape.out_stride + i];
        std::fill_n(sum, words, 0);
        for (size_t j = 0; j < shape.depth; ++j) {
          ring.multiply_add(sum, &a[(row * shape.depth + j) * words], &b[shape.b_rows[j] * shape.b_stride + i], sum);
        }
      }
    }
    SCOPED_TRACE(ring.text() + ", " + shape.text());
    expect_from_every_variant(&BinaryKernels::word_product, before, expected, [&](auto kernel, Word* out) {
      kernel(ring.modulus(), shape.job(Guarded(a).data(), Guarded(b).data(), out));
    });
  });
}

/// For entries of the left operand up to `most`, which act on bytes by `multiply`.
template <class Kernel, class Multiply, class Call>
void check_product_of_bytes(Random& random, Kernel BinaryKernels::*member, Word most, Multiply multiply, Call call) {
  const ProductShape shape(random, random.between(0, 10), random.between(0, 9), block_bytes * random.between(1, 3));
  const auto a = random.numbers<std::uint8_t>(shape.rows * shape.depth, most);
  const auto b = random.dirt<std::uint8_t>(shape.b_size());
  const auto before = random.dirt<std::uint8_t>(shape.out_size());
  auto expected = before;
  for (size_t row = 0; row < shape.rows; ++row) {
    for (size_t i = 0; i < shape.n; ++i) {
      std::uint8_t sum = 0;
      for (size_t j = 0; j < shape.depth; ++j) {
        sum ^= multiply(a[row * shape.depth + j], b[shape.b_rows[j] * shape.b_stride + i]);
      }
      expected[row * shape.out_stride + i] = sum;
    }
  }
  SCOPED_TRACE(shape.text());
  expect_from_every_variant(member, before, expected, [&](Kernel kernel, std::uint8_t* out) {
    call(kernel, shape.job(Guarded(a).data(), Guarded(b).data(), out));
  });
}

TEST(BinaryKernels, ByteProduct) {
  for_random_cases(0.5, [](Random& random) {
    const unsigned modulus = 256 + random.between(0, 255);
    const auto multiply = [modulus](unsigned x, unsigned y) {
      unsigned product = 0;
      for (; y != 0; y /= 2, x = x >= 128 ? 2 * x ^ modulus : 2 * x) product ^= y % 2 * x;
      return product;
    };
    std::vector<ByteFactor> factors(256);
    for (unsigned x = 0; x < 256; ++x) {
      for (unsigned i = 0; i < 16; ++i) {
        factors[x].low[i] = multiply(x, i);
        factors[x].high[i] = multiply(x, 16 * i);
      }
      for (unsigned in = 0; in < 8; ++in) {
        const Word image = multiply(x, 1 << in);
        for (unsigned out = 0; out < 8; ++out) factors[x].matrix |= (image >> out & 1) << (8 * (7 - out) + in);
      }
    }
    check_product_of_bytes(random, &BinaryKernels::byte_product, 255, multiply,
                           [&](auto kernel, const auto& job) { kernel(factors.data(), job); });
  });
}

TEST(BinaryKernels, BitProduct) {
  for_random_cases(1, [](Random& random) {
    check_product_of_bytes(random, &BinaryKernels::bit_product, 1, std::multiplies(),
                           [](auto kernel, const auto& job) { kernel(job); });
  });
}

TEST(BinaryKernels, PackAndUnpack) {
  for_random_cases(1, [](Random& random) {
    const size_t n = random.between(0, 200);
    const auto check = [&]<class From, class To>(auto member, const std::vector<From>& in, const std::vector<To>& to) {
      expect_from_every_variant(member, random.dirt<To>(to.size()), to,
                                [&](auto kernel, To* out) { kernel(out, Guarded(in).data(), n); });
    };
    const auto bytes = random.dirt<std::uint8_t>(n);
    const std::vector<Word> words(bytes.begin(), bytes.end());
    check(&BinaryKernels::pack_bytes, words, bytes);
    check(&BinaryKernels::unpack_bytes, bytes, words);

    auto packed = random.dirt<std::uint8_t>((n + 7) / 8);
    std::vector<Word> bits(n);
    for (size_t i = 0; i < n; ++i) bits[i] = packed[i / 8] >> i % 8 & 1;
    check(&BinaryKernels::unpack_bits, packed, bits);
    if (n % 8 != 0) packed.back() %= 1 << n % 8;
    check(&BinaryKernels::pack_bits, bits, packed);
  });
}

}  // namespace mpeval::testing

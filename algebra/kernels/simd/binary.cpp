// Arithmetic and matrix products in characteristic two.
#include "algebra/kernels/simd/carryless.hpp"

namespace mpeval::MPEVAL_LEVEL {
namespace {

Words word_of(Operand operand, size_t words, size_t first, size_t word, size_t count) {
  return operand.step == 0 ? Words{} + operand.data[word] : gather(operand.data + first * words + word, words, count);
}

/// `product` holds 4 * words vectors.
[[gnu::always_inline]] inline void multiply_add_words(const BinaryModulus& modulus, size_t words, Words* product,
                                                      Word* out, const Word* a, Operand b, Operand c, size_t n) {
  Words* scratch = product + 2 * words;
  for (size_t first = 0; first < n; first += word_lanes) {
    const size_t count = smaller(word_lanes, n - first);
    for (size_t i = 0; i < words; ++i) {
      product[i] = word_of(c, words, first, i, count);
      product[words + i] = Words{};
      scratch[i] = word_of(b, words, first, i, count);
    }
    for (size_t i = 0; i < words; ++i) {
      const Words factor = gather(a + first * words + i, words, count);
      for (size_t j = 0; j < words; ++j) add_product(product + i + j, factor, scratch[j]);
    }
    reduce(modulus, words, product, scratch);
    for (size_t i = 0; i < words; ++i) scatter(out + first * words + i, words, count, product[i]);
  }
}

void multiply_add(const BinaryModulus& modulus, Word* out, const Word* a, Operand b, Operand c, size_t n) {
  MPEVAL_ASSERT(modulus.words >= 1 && modulus.shift < 64 && b.step <= 1 && c.step <= 1);
  Words registers[8];
  if (modulus.words == 1) return multiply_add_words(modulus, 1, registers, out, a, b, c, n);
  if (modulus.words == 2) return multiply_add_words(modulus, 2, registers, out, a, b, c, n);
  Scratch scratch;
  multiply_add_words(modulus, modulus.words, scratch.reserve(4 * modulus.words), out, a, b, c, n);
}

/// Each sum of products is reduced once.
void word_product(const BinaryModulus& modulus, const Product<Word, Word>& job) {
  const size_t words = modulus.words;
  MPEVAL_ASSERT(words >= 1 && modulus.shift < 64 && has_separate_rows(job, job.n * words));
  Scratch scratch;
  Words* sum = scratch.reserve(words * (job.depth + 4));
  Words* columns = sum + 4 * words;
  for (size_t first = 0; first < job.n; first += word_lanes) {
    const size_t count = smaller(word_lanes, job.n - first);
    for (size_t j = 0; j < job.depth; ++j) {
      const Word* row = job.b + job.b_rows[j] * job.b_stride + first * words;
      for (size_t v = 0; v < words; ++v) columns[v * job.depth + j] = gather(row + v, words, count);
    }
    for (size_t row = 0; row < job.rows; ++row) {
      const Word* a = job.a + row * job.depth * words;
      for (size_t i = 0; i < 2 * words; ++i) sum[i] = Words{};
      for (size_t u = 0; u < words; ++u) {
        for (size_t v = 0; v < words; ++v) {
          Words even{};
          Words odd{};
          for (size_t j = 0; j < job.depth; ++j) {
            const Words factor = Words{} + a[j * words + u];
            even ^= carryless<0>(factor, columns[v * job.depth + j]);
            odd ^= carryless<1>(factor, columns[v * job.depth + j]);
          }
          add_products(sum + u + v, even, odd);
        }
      }
      reduce(modulus, words, sum, sum + 2 * words);
      for (size_t i = 0; i < words; ++i)
        scatter(job.out + row * job.out_stride + first * words + i, words, count, sum[i]);
    }
  }
}

Bytes multiply_bytes(const ByteFactor& factor, Bytes x) {
#if defined(__GFNI__)
  return cast<Bytes>(_mm512_gf2p8affine_epi64_epi8(cast<__m512i>(x), cast<__m512i>(Words{} + factor.matrix), 0));
#elif defined(__AVX2__)
  const auto look_up = [](const std::uint8_t* entries, Bytes index) {
    return cast<Bytes>(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(load<__m128i>(entries)), cast<__m256i>(index)));
  };
  return look_up(factor.low, x & 15) ^ look_up(factor.high, x >> 4);
#else
  Words products{};
  for (size_t i = 0; i < vector_bytes; ++i) {
    const Word byte = cast<Words>(x)[i / 8] >> i % 8 * 8;
    products[i / 8] |= static_cast<Word>(factor.low[byte & 15] ^ factor.high[byte >> 4 & 15]) << i % 8 * 8;
  }
  return cast<Bytes>(products);
#endif
}

/// `Height` rows of the product at a time share each load of b.
template <size_t Height, class Multiply>
void add_rows(const Product<std::uint8_t, std::uint8_t>& job, size_t row, Multiply multiply) {
  MPEVAL_ASSERT(job.n % block_bytes == 0 && has_separate_rows(job, job.n));
  for (; row + Height <= job.rows; row += Height) {
    for (size_t first = 0; first < job.n; first += vector_bytes) {
      Bytes sums[Height] = {};
      for (size_t j = 0; j < job.depth; ++j) {
        const auto x = load<Bytes>(job.b + job.b_rows[j] * job.b_stride + first);
        for (size_t i = 0; i < Height; ++i) sums[i] ^= multiply(job.a[(row + i) * job.depth + j], x);
      }
      for (size_t i = 0; i < Height; ++i) store(job.out + (row + i) * job.out_stride + first, sums[i]);
    }
  }
  if constexpr (Height > 1) add_rows<1>(job, row, multiply);
}

void byte_product(const ByteFactor* factors, const Product<std::uint8_t, std::uint8_t>& job) {
  add_rows<4>(job, 0, [factors](std::uint8_t entry, Bytes x) { return multiply_bytes(factors[entry], x); });
}

void bit_product(const Product<std::uint8_t, std::uint8_t>& job) {
  static constexpr Words masks[2] = {Words{}, ~Words{}};
  add_rows<4>(job, 0, [](std::uint8_t entry, Bytes x) { return x & cast<Bytes>(masks[entry]); });
}

void and_xor(Word* out, const Word* a, Operand b, Operand c, size_t n) {
  MPEVAL_ASSERT(b.step <= 1 && c.step <= 1);
  for (size_t i = 0; i < n; i += word_lanes) {
    const size_t count = smaller(word_lanes, n - i);
    scatter(out + i, 1, count, (gather(a + i, 1, count) & word_of(b, 1, i, 0, count)) ^ word_of(c, 1, i, 0, count));
  }
}

void pack_bits(std::uint8_t* out, const Word* in, size_t n) {
  size_t i = 0;
#ifdef __AVX512F__
  for (; i + 8 <= n; i += 8) out[i / 8] = _mm512_test_epi64_mask(load<__m512i>(in + i), _mm512_set1_epi64(1));
#endif
  for (; i < n; i += 8) {
    Word byte = 0;
    for (size_t bit = 0; bit < smaller<size_t>(8, n - i); ++bit) byte |= in[i + bit] << bit;
    out[i / 8] = byte;
  }
}

void unpack_bits(Word* out, const std::uint8_t* in, size_t n) {
  Words places{};
  for (size_t lane = 0; lane < word_lanes; ++lane) places[lane] = lane;
  for (size_t i = 0; i < n; i += word_lanes) {
    scatter(out + i, 1, smaller(word_lanes, n - i), (Words{} + (Word{in[i / 8]} >> i % 8)) >> places & 1);
  }
}

template <class To, class From>
void convert(To* __restrict out, const From* __restrict in, size_t n) {
  for (size_t i = 0; i < n; ++i) out[i] = in[i];
}

}  // namespace

extern const BinaryKernels binary_table{multiply_add, word_product, byte_product, bit_product, and_xor,
                                        pack_bits,    unpack_bits,  convert,      convert};

}  // namespace mpeval::MPEVAL_LEVEL

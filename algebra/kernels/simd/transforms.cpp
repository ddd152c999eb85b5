// Number-theoretic transforms and the pointwise products between them. Sizes here count residues, not rows.
#include "algebra/kernels/simd/butterflies.hpp"

namespace mpeval::MPEVAL_LEVEL {
namespace {

/// A block of at most this size is finished level by level, within the first-level cache.
constexpr size_t cached_size = 4096;

bool is_valid(const TransformPrime& prime) { return prime.p < 1 << 30 && prime.p * prime.inverse == 1; }

bool is_valid(const TransformShape& shape) {
  return __builtin_popcountll(shape.length) == 1 && (shape.lanes == 16 || (shape.lanes == 1 && shape.length >= 64));
}

/// A stored input that has a quarter as much other memory fetched as it is read. A block in the cache takes four
/// passes, whose arithmetic then hides the wait for a block that is not.
struct Fetching {
  Stored in;
  const Residue* upcoming;

  Residues operator[](size_t i) const { return in[i]; }
  Fetching operator+(size_t offset) const { return {in + offset, upcoming + offset / 4}; }
  void begin(size_t i) const { __builtin_prefetch(upcoming + i, 0, 2); }
};

[[gnu::always_inline]] inline void forward_in_cache(const TransformPrime& prime, Residue* out, Stored in, size_t size,
                                                    size_t lanes, size_t k, const Residue* upcoming) {
  const size_t row = lanes == 1 ? residue_lanes : lanes;
  size_t span = size;
  size_t blocks = 1;
  for (; span > 4 * row; span /= 4, blocks *= 4, in = {out}) {
    pass<4, Direction::forward>(prime, out, Fetching{in, upcoming}, span, k * blocks, blocks);
    upcoming += size / 4;
  }
  if (span == 4 * row)
    pass<4, Direction::forward_and_reduce>(prime, out, Fetching{in, upcoming}, span, k * blocks, blocks);
  if (span == 2 * row)
    pass<2, Direction::forward_and_reduce>(prime, out, Fetching{in, upcoming}, span, k * blocks, blocks);
  if (span == row) {
    for (size_t i = 0; i < size; i += residue_lanes) store(out + i, reduced(in[i], prime.p));
  }
  if (lanes == 1) pass_within_vectors<false>(prime, out, size, k);
}

void forward_block(const TransformPrime& shared_prime, Residue* out, Stored in, size_t size, size_t lanes, size_t k,
                   const Residue* upcoming) {
  const TransformPrime prime = shared_prime;
  if (size <= cached_size) return forward_in_cache(prime, out, in, size, lanes, k, upcoming);
  pass<4, Direction::forward>(prime, out, in, size, k, 1);
  for (size_t j = 0; j < 4; ++j) {
    forward_block(shared_prime, out + j * size / 4, {out + j * size / 4}, size / 4, lanes, 4 * k + j,
                  upcoming + j * size / 4);
  }
}

void forward(const TransformPrime& shared_prime, const TransformShape& shape, Residue* out, Residue* in, bool half,
             bool monic, const Residue* upcoming) {
  MPEVAL_ASSERT(is_valid(shared_prime) && is_valid(shape) && (half ? shape.length >= 2 : !monic));
  const TransformPrime prime = shared_prime;
  const size_t lanes = shape.lanes;
  const size_t size = shape.length * lanes / (half ? 2 : 1);
  for (const Residue* end = in + shape.count * size; in != end; in += size) {
    for (size_t k = 0; k < (half ? 2 : 1); ++k, out += size, upcoming += size) {
      if (monic) {
        // The leading term is 1 in the first half of the transform, and -1 in the second.
        const Residue term = k == 0 ? 1 : prime.p - 2;
        if (lanes == 1) *in += term;
        for (size_t i = 0; i + residue_lanes <= lanes; i += residue_lanes) store(in + i, load<Residues>(in + i) + term);
      }
      if (size <= cached_size) {
        forward_in_cache(prime, out, {in}, size, lanes, k, upcoming);
      } else {
        forward_block(shared_prime, out, {in}, size, lanes, k, upcoming);
      }
    }
  }
}

/// A pass's input that is computed as it is read, so that waiting for the operands overlaps with the butterflies. Its
/// entries are below 2p. The parameters say whether the sum has c d and e.
template <bool Second, bool Added>
struct Computed {
  PointwiseSum sum;
  Residue p;
  Residue inverse;
  /// Where this source starts, and where c and d end.
  size_t offset;
  size_t end;

  Computed operator+(size_t more) const { return {sum, p, inverse, offset + more, end}; }

  /// Montgomery's reduction: the product less the multiple of p that has the same low half.
  [[gnu::always_inline]] Residues operator[](size_t i) const {
    i += offset;
    const auto a = load<Words>(sum.a + i);
    const auto b = load<Words>(sum.b + i);
    Words even = multiply_halves(a, b);
    Words odd = multiply_halves(a >> 32, b >> 32);
    if (Second && i < end) {
      const auto c = load<Words>(sum.c + i);
      const auto d = load<Words>(sum.d + i) << (sum.wraps ? 1 : 0);
      even += multiply_halves(c, d);
      odd += multiply_halves(c >> 32, d >> 32);
    }
    const auto reduce = [&](Words product) {
      return product -
             multiply_halves(multiply_halves(product, cast<Words>(Residues{} + inverse)), cast<Words>(Residues{} + p));
    };
    const Residues result = high_halves(reduce(even), reduce(odd)) + p;
    return Added ? fold(result + load<Residues>(sum.e + i), 2 * p) : result;
  }
};

/// Calls `action` with the source that computes `sum`.
template <class Action>
void with_source(const TransformPrime& prime, const PointwiseSum& sum, size_t size, Action action) {
  MPEVAL_ASSERT(is_valid(prime) && size % (sum.wraps ? 32 : 16) == 0 && (sum.c == nullptr) == (sum.d == nullptr));
  MPEVAL_ASSERT(sum.b != nullptr || (sum.c == nullptr && sum.e == nullptr));
  if (sum.b == nullptr) return action(Stored{sum.a});
  const size_t end = sum.wraps ? size / 2 : ~size_t{0};
  if (sum.e != nullptr) return action(Computed<true, true>{sum, prime.p, prime.inverse, 0, sum.c == nullptr ? 0 : end});
  if (sum.c != nullptr) return action(Computed<true, false>{sum, prime.p, prime.inverse, 0, end});
  action(Computed<false, false>{sum, prime.p, prime.inverse, 0, 0});
}

template <class Source>
[[gnu::always_inline]] inline void inverse_in_cache(const TransformPrime& prime, Residue* out, Source in, size_t size,
                                                    size_t lanes, size_t k) {
  size_t span = lanes == 1 ? residue_lanes : lanes;
  size_t blocks = size >> __builtin_ctzll(span);
  if (lanes == 1 || blocks < 4) {
    for (size_t i = 0; i < size; i += residue_lanes) store(out + i, in[i]);
    if (lanes == 1) pass_within_vectors<true>(prime, out, size, k);
  } else {
    span *= 4;
    blocks /= 4;
    pass<4, Direction::inverse>(prime, out, in, span, k * blocks, blocks);
  }
  while (blocks >= 4) {
    span *= 4;
    blocks /= 4;
    pass<4, Direction::inverse>(prime, out, Stored{out}, span, k * blocks, blocks);
  }
  if (blocks == 2) pass<2, Direction::inverse>(prime, out, Stored{out}, size, k, 1);
}

template <class Source>
void inverse_block(const TransformPrime& shared_prime, Residue* out, Source in, size_t size, size_t lanes, size_t k) {
  const TransformPrime prime = shared_prime;
  if (size <= cached_size) return inverse_in_cache(prime, out, in, size, lanes, k);
  for (size_t j = 0; j < 4; ++j) {
    inverse_block(shared_prime, out + j * size / 4, in + j * size / 4, size / 4, lanes, 4 * k + j);
  }
  pass<4, Direction::inverse>(prime, out, Stored{out}, size, k, 1);
}

void inverse(const TransformPrime& shared_prime, const TransformShape& shape, Residue* out, Residue* work,
             const PointwiseSum& sum, size_t first_row, size_t rows, Twiddle scale) {
  MPEVAL_ASSERT(is_valid(shape) && first_row + rows <= shape.length && (!sum.wraps || shape.count == 1));
  with_source(shared_prime, sum, shape.length * shape.lanes, [=, &shared_prime](auto in) mutable {
    const TransformPrime prime = shared_prime;
    const Twiddles scales = broadcast(scale);
    const size_t size = shape.length * shape.lanes;
    const size_t kept = rows * shape.lanes;
    const Residue* window = work + first_row * shape.lanes;
    for (size_t polynomial = 0; polynomial < shape.count; ++polynomial, in = in + size, out += kept) {
      if (size <= cached_size) {
        inverse_in_cache(prime, work, in, size, shape.lanes, 0);
      } else {
        inverse_block(shared_prime, work, in, size, shape.lanes, 0);
      }
      size_t i = 0;
      for (; i + residue_lanes <= kept; i += residue_lanes) {
        store(out + i, fold(multiply_lazily(load<Residues>(window + i), scales, prime.p), prime.p));
      }
      for (; i < kept; ++i) out[i] = Word{window[i]} * scale.value % prime.p;
    }
  });
}

}  // namespace

extern const TransformKernels transform_table{forward, inverse};

}  // namespace mpeval::MPEVAL_LEVEL

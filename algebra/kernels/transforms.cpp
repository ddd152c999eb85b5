// Number-theoretic transforms with the lazy butterflies of Harvey, "Faster arithmetic for number-theoretic
// transforms": entries stay below 4p going forward and below 2p coming back. Sizes here count residues, not rows.
#include <utility>

#include "algebra/kernels/vector.hpp"

namespace mpeval {
namespace MPEVAL_LEVEL {
namespace {

/// A block of at most this size is finished level by level, within the first-level cache.
constexpr size_t cached_size = 4096;

void split(Residues& x, Residues& y, const Twiddles& w, Residue p) {
  const Residues left = fold(x, 2 * p);
  const Residues right = multiply_lazily(y, w, p);
  x = left + right;
  y = left - right + 2 * p;
}

void merge(Residues& x, Residues& y, const Twiddles& w, Residue p) {
  const Residues difference = x - y + 2 * p;
  x = fold(x + y, 2 * p);
  y = multiply_lazily(difference, w, p);
}

Residues reduced(Residues x, Residue p) { return fold(fold(x, 2 * p), p); }

enum class Direction { forward, forward_and_reduce, inverse };

/// One level (Radix 2) or two (Radix 4) of `blocks` neighbouring blocks, the first of which is number `k`.
template <size_t Radix, Direction Way>
void pass(const TransformPrime& prime, Residue* out, const Residue* in, size_t size, size_t k, size_t blocks) {
  const Residue p = prime.p;
  const Twiddle* roots = Way == Direction::inverse ? prime.inverse_roots : prime.roots;
  const size_t span = size / Radix;
  for (const size_t end = k + blocks; k < end; ++k, in += size, out += size) {
    const Twiddles outer = broadcast(roots[k]);
    const Twiddles left = broadcast(roots[Radix == 4 ? 2 * k : k]);
    const Twiddles right = broadcast(roots[Radix == 4 ? 2 * k + 1 : k]);
    for (size_t i = 0; i < span; i += residue_lanes) {
      Residues x[Radix];
      for (size_t j = 0; j < Radix; ++j) x[j] = load<Residues>(in + j * span + i);
      if constexpr (Radix == 2) {
        (Way == Direction::inverse ? merge : split)(x[0], x[1], outer, p);
      } else if constexpr (Way == Direction::inverse) {
        merge(x[0], x[1], left, p);
        merge(x[2], x[3], right, p);
        merge(x[0], x[2], outer, p);
        merge(x[1], x[3], outer, p);
      } else {
        split(x[0], x[2], outer, p);
        split(x[1], x[3], outer, p);
        split(x[0], x[1], left, p);
        split(x[2], x[3], right, p);
      }
      for (size_t j = 0; j < Radix; ++j) {
        store(out + j * span + i, Way == Direction::forward_and_reduce ? reduced(x[j], p) : x[j]);
      }
    }
  }
}

/// A perfect shuffle of two vectors, or its inverse.
template <bool Inverse, size_t... Lane>
void shuffle(Residues& x, Residues& y, std::index_sequence<Lane...> /*lanes*/) {
  constexpr size_t v = residue_lanes;
  const Residues first = __builtin_shufflevector(x, y, (Inverse ? 2 * Lane : Lane / 2 + Lane % 2 * v)...);
  y = __builtin_shufflevector(x, y, (Inverse ? 2 * Lane + 1 : v / 2 + Lane / 2 + Lane % 2 * v)...);
  x = first;
}

/// The `Period` roots from `roots` on, repeated across the lanes.
template <size_t Period, size_t... Lane>
Twiddles repeat(const Twiddle* roots, std::index_sequence<Lane...> /*lanes*/) {
  const auto first = load<Residues>(roots);
  const auto second = load<Residues>(roots + word_lanes);
  const auto quotients = cast<Words>(__builtin_shufflevector(first, second, (Lane % Period * 2 + 1)...));
  return {__builtin_shufflevector(first, second, (Lane % Period * 2)...), quotients, quotients >> 32};
}

/// With one lane, the levels whose butterflies lie within a vector. x and y are the halves of block k, and a shuffle
/// before each level brings its partners to the same lane of the two.
template <bool Inverse, size_t Period = 2>
void within_vectors(const TransformPrime& prime, Residues& x, Residues& y, size_t k) {
  constexpr std::make_index_sequence<residue_lanes> lanes;
  if constexpr (Period > residue_lanes) {
    shuffle<Inverse>(x, y, lanes);
  } else if constexpr (Inverse) {
    within_vectors<Inverse, 2 * Period>(prime, x, y, k);
    merge(x, y, repeat<Period>(prime.inverse_roots + k * Period, lanes), prime.p);
    shuffle<Inverse>(x, y, lanes);
  } else {
    shuffle<Inverse>(x, y, lanes);
    split(x, y, repeat<Period>(prime.roots + k * Period, lanes), prime.p);
    within_vectors<Inverse, 2 * Period>(prime, x, y, k);
  }
}

template <bool Inverse>
void pass_within_vectors(const TransformPrime& prime, Residue* data, size_t size, size_t k) {
  const size_t pairs = size / (2 * residue_lanes);
  for (size_t pair = 0; pair < pairs; ++pair, data += 2 * residue_lanes) {
    auto x = load<Residues>(data);
    auto y = load<Residues>(data + residue_lanes);
    within_vectors<Inverse>(prime, x, y, k * pairs + pair);
    store(data, Inverse ? x : reduced(x, prime.p));
    store(data + residue_lanes, Inverse ? y : reduced(y, prime.p));
  }
}

void forward_block(const TransformPrime& prime, Residue* out, const Residue* in, size_t size, size_t lanes, size_t k) {
  if (size > cached_size) {
    pass<4, Direction::forward>(prime, out, in, size, k, 1);
    for (size_t j = 0; j < 4; ++j)
      forward_block(prime, out + j * size / 4, out + j * size / 4, size / 4, lanes, 4 * k + j);
    return;
  }
  const size_t row = lanes == 1 ? residue_lanes : lanes;
  size_t span = size;
  size_t blocks = 1;
  for (; span > 4 * row; span /= 4, blocks *= 4, in = out) {
    pass<4, Direction::forward>(prime, out, in, span, k * blocks, blocks);
  }
  if (span == 4 * row) pass<4, Direction::forward_and_reduce>(prime, out, in, span, k * blocks, blocks);
  if (span == 2 * row) pass<2, Direction::forward_and_reduce>(prime, out, in, span, k * blocks, blocks);
  if (span == row) {
    for (size_t i = 0; i < size; i += residue_lanes) store(out + i, reduced(load<Residues>(in + i), prime.p));
  }
  if (lanes == 1) pass_within_vectors<false>(prime, out, size, k);
}

void inverse_block(const TransformPrime& prime, Residue* data, size_t size, size_t lanes, size_t k) {
  if (size > cached_size) {
    for (size_t j = 0; j < 4; ++j) inverse_block(prime, data + j * size / 4, size / 4, lanes, 4 * k + j);
    return pass<4, Direction::inverse>(prime, data, data, size, k, 1);
  }
  if (lanes == 1) pass_within_vectors<true>(prime, data, size, k);
  size_t span = lanes == 1 ? residue_lanes : lanes;
  size_t blocks = size >> __builtin_ctzll(span);
  while (blocks >= 4) {
    span *= 4;
    blocks /= 4;
    pass<4, Direction::inverse>(prime, data, data, span, k * blocks, blocks);
  }
  if (blocks == 2) pass<2, Direction::inverse>(prime, data, data, size, k, 1);
}

void forward(const TransformPrime& prime, const TransformShape& shape, Residue* out, Residue* in, bool half,
             bool monic) {
  const size_t size = shape.length * shape.lanes / (half ? 2 : 1);
  const auto add_to_constant = [&](Residue term) {
    if (!monic) return;
    if (shape.lanes == 1) *in += term;
    for (size_t i = 0; i + residue_lanes <= shape.lanes; i += residue_lanes)
      store(in + i, load<Residues>(in + i) + term);
  };
  for (size_t i = 0; i < shape.count; ++i, in += size, out += size) {
    // The leading term is 1 in the first half of the transform, and -1 in the second.
    add_to_constant(1);
    forward_block(prime, out, in, size, shape.lanes, 0);
    if (!half) continue;
    add_to_constant(prime.p - 2);
    out += size;
    forward_block(prime, out, in, size, shape.lanes, 1);
  }
}

void inverse(const TransformPrime& prime, const TransformShape& shape, Residue* out, Residue* in, size_t first_row,
             size_t rows, Twiddle scale) {
  const Residue p = prime.p;
  const Twiddles scales = broadcast(scale);
  const size_t size = shape.length * shape.lanes;
  const size_t kept = rows * shape.lanes;
  for (size_t polynomial = 0; polynomial < shape.count; ++polynomial, in += size, out += kept) {
    inverse_block(prime, in, size, shape.lanes, 0);
    const Residue* window = in + first_row * shape.lanes;
    size_t i = 0;
    for (; i + residue_lanes <= kept; i += residue_lanes) {
      store(out + i, fold(multiply_lazily(load<Residues>(window + i), scales, p), p));
    }
    for (; i < kept; ++i) out[i] = Word{window[i]} * scale.value % p;
  }
}

/// Montgomery's reduction: the product less the multiple of p that has the same low half.
void multiply_add(const TransformPrime& prime, Residue* out, const Residue* a, const Residue* b, const Residue* c,
                  size_t n) {
  const Residue p = prime.p;
  const auto moduli = cast<Words>(Residues{} + p);
  const auto inverses = cast<Words>(Residues{} + prime.inverse);
  const auto reduce = [&](Words product) {
    return product - multiply_halves(multiply_halves(product, inverses), moduli);
  };
  for (size_t i = 0; i < n; i += residue_lanes) {
    const auto x = load<Words>(a + i);
    const auto y = load<Words>(b + i);
    Residues result = high_halves(reduce(multiply_halves(x, y)), reduce(multiply_halves(x >> 32, y >> 32)));
    result = smaller(result, result + p);
    store(out + i, c == nullptr ? result : fold(result + load<Residues>(c + i), p));
  }
}

constexpr TransformKernels table{forward, inverse, multiply_add};

}  // namespace
}  // namespace MPEVAL_LEVEL

MPEVAL_EXPORT_KERNELS(TransformKernels, table)

}  // namespace mpeval

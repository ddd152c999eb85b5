#pragma once

#include "algebra/kernels/simd/vector.hpp"

// The levels of a number-theoretic transform, with the lazy butterflies of Harvey, "Faster arithmetic for
// number-theoretic transforms": entries stay below 4p going forward and below 2p coming back. Sizes count residues.
namespace mpeval::MPEVAL_LEVEL {

/// The root of a level's first block, which costs no product.
struct One {};

inline Residues multiply_lazily(Residues x, One /*w*/, Residue p) { return fold(x, 2 * p); }

template <class Root>
void split(Residues& x, Residues& y, const Root& w, Residue p) {
  const Residues left = fold(x, 2 * p);
  const Residues right = multiply_lazily(y, w, p);
  x = left + right;
  y = left - right + 2 * p;
}

template <class Root>
void merge(Residues& x, Residues& y, const Root& w, Residue p) {
  const Residues difference = x - y + 2 * p;
  x = fold(x + y, 2 * p);
  y = multiply_lazily(difference, w, p);
}

inline Residues reduced(Residues x, Residue p) { return fold(fold(x, 2 * p), p); }

enum class Direction { forward, forward_and_reduce, inverse };

/// A pass's input, as it stands in memory.
struct Stored {
  const Residue* data;

  Residues operator[](size_t i) const { return load<Residues>(data + i); }
  Stored operator+(size_t offset) const { return {data + offset}; }
};

template <size_t Radix, Direction Way, class Source, class Root>
[[gnu::always_inline]] inline void butterflies(Residue p, Residue* out, Source in, size_t span, const Root& outer,
                                               const Root& left, const Twiddles& right) {
  for (size_t i = 0; i < span; i += residue_lanes) {
    if constexpr (requires { in.begin(i); }) in.begin(i * Radix / 4);
    Residues x[Radix];
#pragma GCC unroll 4
    for (size_t j = 0; j < Radix; ++j) x[j] = in[j * span + i];
    if constexpr (Radix == 2 && Way == Direction::inverse) {
      merge(x[0], x[1], outer, p);
    } else if constexpr (Radix == 2) {
      split(x[0], x[1], outer, p);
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
#pragma GCC unroll 4
    for (size_t j = 0; j < Radix; ++j) {
      store(out + j * span + i, Way == Direction::forward_and_reduce ? reduced(x[j], p) : x[j]);
    }
  }
}

/// One level (Radix 2) or two (Radix 4) of `blocks` neighbouring blocks, the first of which is number `k`.
template <size_t Radix, Direction Way, class Source>
[[gnu::always_inline]] inline void pass(const TransformPrime& prime, Residue* out, Source in, size_t size, size_t k,
                                        size_t blocks) {
  const Residue p = prime.p;
  const Twiddle* roots = Way == Direction::inverse ? prime.inverse_roots : prime.roots;
  const size_t end = k + blocks;
  size_t at = 0;
  if (k == 0) {
    butterflies<Radix, Way>(p, out, in, size / Radix, One{}, One{}, broadcast(roots[1]));
    k = 1;
    at = size;
  }
  for (; k < end; ++k, at += size) {
    butterflies<Radix, Way>(p, out + at, in + at, size / Radix, broadcast(roots[k]),
                            broadcast(roots[Radix == 4 ? 2 * k : k]), broadcast(roots[Radix == 4 ? 2 * k + 1 : k]));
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

}  // namespace mpeval::MPEVAL_LEVEL

#pragma once

#include "algebra/kernels/simd/integer_sums.hpp"

// Our own matrix products modulo p, in integer registers.
namespace mpeval::MPEVAL_LEVEL {

inline Residues load_some(const Residue* from, size_t count) {
  if (count >= residue_lanes) return load<Residues>(from);
  Residues vector{};
  for (size_t lane = 0; lane < count; ++lane) vector[lane] = from[lane];
  return vector;
}

inline void store_some(Residue* to, size_t count, Residues vector) {
  if (count >= residue_lanes) return store(to, vector);
  for (size_t lane = 0; lane < count; ++lane) to[lane] = vector[lane];
}

/// A step's width of a product, `count` columns or fewer. `a` has `steps` entries per row, and `column` as many steps.
template <class Sums>
struct Strip {
  static constexpr size_t lookahead = 2048;

  Sums sums;
  size_t exact_steps;
  size_t steps;
  const typename Sums::Step* column;
  size_t count;
  size_t out_stride;

  /// `Height` rows at a time keep their sums in registers.
  template <size_t Height>
  void multiply(Residue* out, const std::int32_t* a, size_t rows) const {
    for (; rows >= Height; rows -= Height, a += Height * steps) {
      typename Sums::Sum sum[Height] = {};
      for (size_t j = 0;;) {
        for (const size_t end = smaller(steps, j + exact_steps); j < end; ++j) {
          const typename Sums::Step step = column[j];
          // A matrix is read once per strip, from several rows at once, but its rows follow one another.
          __builtin_prefetch(a + j * Height + lookahead);
#pragma GCC unroll 16
          for (size_t i = 0; i < Height; ++i) Sums::add(sum[i], step, a + i * steps + j);
        }
        if (j == steps) break;
#pragma GCC unroll 16
        for (size_t i = 0; i < Height; ++i) sums.shorten(sum[i]);
      }
#pragma GCC unroll 16
      for (size_t i = 0; i < Height; ++i, out += out_stride) {
        __builtin_prefetch(out + 2 * residue_lanes, 1);
        store_some(out, count, sums.finish(sum[i], 0));
        if (Sums::vectors == 2 && count > residue_lanes) {
          store_some(out + residue_lanes, count - residue_lanes, sums.finish(sum[i], 1));
        }
      }
    }
    if constexpr (Height > 1) multiply<Height / 2>(out, a, rows);
  }
};

/// `a` has the entries of a step side by side, and `scratch` has room for a vector per row of b and one more.
template <class Sums>
void multiply_strips(Residue p, const Product<std::int32_t, Residue>& job, const std::int32_t* a, void* scratch) {
  const Sums sums(p);
  auto* column = static_cast<typename Sums::Step*>(scratch);
  const size_t steps = (job.depth + Sums::entries - 1) / Sums::entries;
  Strip<Sums> strip{sums, sums.exact_steps(), steps, column, 0, job.out_stride};
  MPEVAL_ASSERT(strip.exact_steps >= 1 && reinterpret_cast<std::uintptr_t>(column) % alignof(Words) == 0);
  for (size_t first = 0; first < job.n; first += Sums::vectors * residue_lanes) {
    strip.count = job.n - first;
    for (size_t j = 0; j < job.depth; ++j) {
      for (size_t at = 0; at < Sums::vectors * residue_lanes; at += residue_lanes) {
        const Residue* row = job.b + job.b_rows[j] * job.b_stride + first + at;
        // The rows are too many for the processor to follow by itself.
        __builtin_prefetch(row + 2 * residue_lanes);
        const Residues x = at < strip.count ? load_some(row, strip.count - at) : Residues{};
        Sums::place(column[j / Sums::entries], j % Sums::entries, at / residue_lanes, x > p / 2 ? x - p : x);
      }
    }
    strip.template multiply<word_lanes>(job.out + first, a, job.rows);
  }
}

/// A ResidueProduct. `Vnni` is for the processors that have it.
template <bool Vnni>
void integer_product(Residue p, const Product<std::int32_t, Residue>& job) {
  MPEVAL_ASSERT(is_small_modulus(p) && is_centred(p, job) && has_separate_rows(job, job.n));
  thread_local Scratch scratch;
  if (p > largest_split_modulus) return multiply_strips<LongSums>(p, job, job.a, scratch.reserve(job.depth + 1));

  const size_t pairs = (job.depth + 1) / 2;
  Words* column = scratch.reserve(job.depth + 1 + (job.rows * pairs + residue_lanes - 1) / residue_lanes);
  auto* a = reinterpret_cast<std::int32_t*>(column + job.depth + 1);
  for (size_t row = 0; row < job.rows; ++row) {
    const std::int32_t* in = job.a + row * job.depth;
    for (size_t j = 0; j < job.depth / 2; ++j) a[row * pairs + j] = (in[2 * j] & 0xffff) + in[2 * j + 1] * 0x10000;
    if (job.depth % 2 == 1) a[row * pairs + pairs - 1] = in[job.depth - 1] & 0xffff;
  }
  if (p > largest_short_modulus) return multiply_strips<ShortSums<true, Vnni>>(p, job, a, column);
  multiply_strips<ShortSums<false, Vnni>>(p, job, a, column);
}

}  // namespace mpeval::MPEVAL_LEVEL

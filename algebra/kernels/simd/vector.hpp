#pragma once

// The tests compile these files once more, with stand-ins of their own for what this block declares.
#if defined(__x86_64__) && !defined(MPEVAL_EMULATED)
#include <immintrin.h>
// AVX-512 is compiled without VNNI, which its first processors lack, so that instruction has no intrinsic here.
#define MPEVAL_VPDPWSSD(sum, a, b) asm("vpdpwssd %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b))
#endif

#include <type_traits>
#include <utility>

#include "algebra/kernels/tables.hpp"
#include "core/assert.hpp"

// The vector types of the level being compiled, which MPEVAL_LEVEL names.
namespace mpeval::MPEVAL_LEVEL {

#if defined(__AVX512F__)
inline constexpr size_t vector_bytes = 64;
#elif defined(__AVX2__)
inline constexpr size_t vector_bytes = 32;
#else
inline constexpr size_t vector_bytes = 16;
#endif

using Bytes [[gnu::vector_size(vector_bytes)]] = std::uint8_t;
using Residues [[gnu::vector_size(vector_bytes)]] = Residue;
using Words [[gnu::vector_size(vector_bytes)]] = Word;
using SignedResidues [[gnu::vector_size(vector_bytes)]] = std::int32_t;
using SignedWords [[gnu::vector_size(vector_bytes)]] = std::int64_t;
using Doubles [[gnu::vector_size(vector_bytes)]] = double;

inline constexpr size_t word_lanes = vector_bytes / sizeof(Word);
inline constexpr size_t residue_lanes = vector_bytes / sizeof(Residue);
inline constexpr Word low_half = 0xffffffff;

/// Vectors on the heap, which start uninitialised.
class Scratch {
 public:
  Scratch() = default;
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { delete[] data_; }

  /// Growing loses the contents.
  Words* reserve(size_t size) {
    if (size <= size_) return data_;
    auto* larger = new Words[size];
    delete[] data_;
    size_ = size;
    return data_ = larger;
  }

 private:
  Words* data_ = nullptr;
  size_t size_ = 0;
};

template <class T>
T smaller(T a, T b) {
  return a < b ? a : b;
}

template <class To, class From>
To cast(From from) {
  return __builtin_bit_cast(To, from);
}

template <class Vector>
Vector load(const void* from) {
  Vector vector;
  __builtin_memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector>
void store(void* to, Vector vector) {
  __builtin_memcpy(to, &vector, sizeof vector);
}

/// Whether p is a modulus of Residues.
inline bool is_small_modulus(Residue p) { return p >= 2 && p <= Residue{1} << 31; }

/// Whether the rows of a product's output, each of `length`, are apart.
template <class Job>
bool has_separate_rows(const Job& job, size_t length) {
  return job.rows <= 1 || job.out_stride >= length;
}

/// The bounds on the length of a sum rest on this.
inline bool is_centred(Residue p, const Product<std::int32_t, Residue>& job) {
  bool centred = true;
  for (size_t i = 0; i < job.rows * job.depth; ++i) centred &= static_cast<Residue>(job.a[i]) + p / 2 <= p / 2 * 2;
  return centred;
}

/// The first `count` lanes, `stride` words apart. The others are zero.
inline Words gather(const Word* from, size_t stride, size_t count) {
  if (stride == 1 && count == word_lanes) return load<Words>(from);
  Words vector{};
  for (size_t lane = 0; lane < count; ++lane) vector[lane] = from[lane * stride];
  return vector;
}

inline void scatter(Word* to, size_t stride, size_t count, Words vector) {
  if (stride == 1 && count == word_lanes) return store(to, vector);
  for (size_t lane = 0; lane < count; ++lane) to[lane * stride] = vector[lane];
}

/// The products of the low halves.
inline Words multiply_halves(Words a, Words b) {
#if defined(__AVX512F__)
  return cast<Words>(_mm512_maskz_mul_epu32(0xff, cast<__m512i>(a), cast<__m512i>(b)));
#elif defined(__AVX2__)
  return cast<Words>(_mm256_mul_epu32(cast<__m256i>(a), cast<__m256i>(b)));
#elif defined(__SSE2__)
  return cast<Words>(_mm_mul_epu32(cast<__m128i>(a), cast<__m128i>(b)));
#else
  return (a & low_half) * (b & low_half);
#endif
}

/// Exact between doubles and whole numbers below 2^52, which are the mantissas of the doubles from 2^52 on.
inline Doubles to_doubles(Words x) { return cast<Doubles>(x | cast<Word>(0x1p52)) - 0x1p52; }
inline Words round_to_words(Doubles x) { return cast<Words>(x + 0x1p52) ^ cast<Word>(0x1p52); }

/// Any word, signed or not, to within a rounding.
template <class Vector>
Doubles nearest_doubles(Vector x) {
#ifdef __AVX512DQ__
  return __builtin_convertvector(x, Doubles);
#else
  constexpr Word sign = std::is_same_v<Vector, SignedWords> ? Word{1} << 31 : 0;
  const auto bits = cast<Words>(x);
  return (to_doubles(bits >> 32 ^ sign) - sign) * 0x1p32 + to_doubles(bits & low_half);
#endif
}

/// x y + z, with one rounding from AVX2 on.
inline Doubles fused(Doubles x, Doubles y, Doubles z) {
#if defined(__AVX512F__)
  return _mm512_fmadd_pd(x, y, z);
#elif defined(__FMA__)
  return _mm256_fmadd_pd(x, y, z);
#else
  return x * y + z;
#endif
}

inline Doubles fused(Doubles x, double y, Doubles z) { return fused(x, y - Doubles{}, z); }

/// Added to a number below 2^51 in size, it leaves the nearest integer in the low bits.
inline constexpr double rounder = 0x1.8p52;

/// The low halves hold the integers nearest to x y, modulo 2^32.
inline Words rounded_products(Doubles x, double y) { return cast<Words>(fused(x, y, rounder - Doubles{})); }

/// From (-p, p) to [0, p).
template <class T, class Modulus>
T lift(T x, Modulus p) {
  return smaller<T>(x, x + p);
}

template <bool Interleaved, size_t... Lane>
Residues low_halves(Words x, Words y, std::index_sequence<Lane...> /*lanes*/) {
  return __builtin_shufflevector(cast<Residues>(x), cast<Residues>(y),
                                 (Interleaved ? Lane / 2 * 2 + Lane % 2 * residue_lanes : 2 * Lane)...);
}

/// The low halves of x and y: interleaved, or those of x first.
template <bool Interleaved>
Residues low_halves(Words x, Words y) {
  return low_halves<Interleaved>(x, y, std::make_index_sequence<residue_lanes>());
}

/// The high halves of `even` and `odd`, interleaved.
inline Residues high_halves(Words even, Words odd) {
#if defined(__AVX512F__)
  return __builtin_shufflevector(cast<Residues>(even), cast<Residues>(odd), 1, 17, 3, 19, 5, 21, 7, 23, 9, 25, 11, 27,
                                 13, 29, 15, 31);
#elif defined(__AVX2__)
  return cast<Residues>(_mm256_blend_epi32(cast<__m256i>(even >> 32), cast<__m256i>(odd), 0xaa));
#else
  return cast<Residues>((even >> 32) | (odd & ~low_half));
#endif
}

/// From [0, 2 bound) to [0, bound).
template <class T>
T fold(T x, Residue bound) {
  return smaller<T>(x, x - bound);
}

/// A Twiddle per lane.
struct Twiddles {
  Residues value;
  /// The quotients of the even and the odd lanes, in low halves.
  Words even;
  Words odd;
};

inline Twiddles broadcast(Twiddle w) {
  const auto quotient = cast<Words>(Residues{} + w.quotient);
  return {Residues{} + w.value, quotient, quotient};
}

/// x w modulo p, in [0, 2p), for any x.
inline Residues multiply_lazily(Residues x, const Twiddles& w, Residue p) {
  const auto pairs = cast<Words>(x);
  return x * w.value - high_halves(multiply_halves(pairs, w.even), multiply_halves(pairs >> 32, w.odd)) * p;
}

}  // namespace mpeval::MPEVAL_LEVEL

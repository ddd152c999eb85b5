#pragma once

#include "core/isa.hpp"
#include "core/word.hpp"

// The boundary of the code that is compiled once per vector level. Only plain data and function pointers cross it:
// an inline function that two levels shared could be linked from the wrong one.
namespace mpeval {

/// An array of elements (step 1), or one element that stands at every position (step 0).
struct Operand {
  const Word* data;
  size_t step;
};

/// Z/r for r up to 2^64.
struct WordModulus {
  /// r modulo 2^64.
  Word value;
  /// The left shift that sets the top bit of r, and floor((2^128 - 1) / (r << shift)) - 2^64.
  unsigned shift;
  Word reciprocal;
};

struct WordKernels {
  void (*add)(const WordModulus&, Word* out, const Word* a, const Word* b, size_t n);
  void (*subtract)(const WordModulus&, Word* out, const Word* a, const Word* b, size_t n);
  void (*multiply_add)(const WordModulus&, Word* out, const Word* a, Operand b, Operand c, size_t n);
};

/// GF(2)[a]/(m), with m shifted left until its degree is 64 * words.
struct BinaryModulus {
  size_t words;
  unsigned shift;
  /// The shifted m, and floor(a^(128 * words) / shifted m), both without their leading 1.
  const Word* tail;
  const Word* reciprocal;
};

/// out = a b, for a dense matrix a and a choice of the rows of b. Each row of b and of out has n entries.
template <class Left, class Right>
struct Product {
  size_t rows;
  size_t depth;
  size_t n;
  /// rows by depth, row after row.
  const Left* a;
  /// Column j of a meets the row at b + b_rows[j] * b_stride.
  const Right* b;
  const std::uint32_t* b_rows;
  size_t b_stride;
  Right* out;
  size_t out_stride;
};

/// Multiplication by one element of a binary ring of at most 256 elements.
struct ByteFactor {
  /// The products with 0 to 15, and with those times 16.
  std::uint8_t low[16];
  std::uint8_t high[16];
  /// The same map as a bit matrix: byte 7 - i selects the input bits whose sum is output bit i.
  Word matrix;
};

/// The rows of byte and bit products are whole blocks of this many bytes.
inline constexpr size_t block_bytes = 64;

struct BinaryKernels {
  void (*multiply_add)(const BinaryModulus&, Word* out, const Word* a, Operand b, Operand c, size_t n);
  /// Strides count words.
  void (*word_product)(const BinaryModulus&, const Product<Word, Word>&);
  /// `factors` is indexed by the entries of a.
  void (*byte_product)(const ByteFactor* factors, const Product<std::uint8_t, std::uint8_t>&);
  /// Over GF(2): an entry of a is 0 or 1, and a byte of b or out holds eight positions.
  void (*bit_product)(const Product<std::uint8_t, std::uint8_t>&);
  /// out = (a & b) ^ c.
  void (*and_xor)(Word* out, const Word* a, Operand b, Operand c, size_t n);
  /// Between words that are 0 or 1 and bits. Packing clears the rest of the last byte.
  void (*pack_bits)(std::uint8_t* out, const Word* in, size_t n);
  void (*unpack_bits)(Word* out, const std::uint8_t* in, size_t n);
  void (*pack_bytes)(std::uint8_t* out, const Word* in, size_t n);
  void (*unpack_bytes)(Word* out, const std::uint8_t* in, size_t n);
};

/// A number below a modulus of at most 2^31.
using Residue = std::uint32_t;

/// A constant w modulo p, with floor(w 2^32 / p) for Shoup's multiplication.
struct Twiddle {
  Residue value;
  Residue quotient;
};

inline constexpr unsigned limb_bits = 28;

/// The constants of the explicit Chinese remainder theorem, from primes p_i with product P to a modulus r.
struct Recombination {
  size_t primes;
  size_t words;
  /// Limbs that hold 2r.
  size_t limbs;
  /// 1 / p_i.
  const double* reciprocals;
  /// `limbs` limbs for each of: P / p_i and -P, modulo r; then -r and -r 2^limb_bits, modulo 2^(limbs * limb_bits).
  const Residue* constants;
  /// The first primes + 1 of those, divided by r.
  const double* ratios;
  /// If r has one word: the first primes + 1 constants whole, and then r, modulo 2^64.
  const Word* whole_constants;
};

struct ResidueKernels {
  /// Row j of `out` gets bits 32j to 32j + 31 of each of the n elements of `words` words.
  void (*cut)(Residue* out, size_t stride, size_t rows, const Word* in, size_t words, size_t n);
  /// Row j of `out` gets n words modulo primes[j], which must be at least 2^-50 times any of the words.
  void (*remainders)(Residue* out, size_t stride, const Residue* primes, const double* reciprocals, size_t rows,
                     const Word* in, size_t n);
  void (*widen)(Word* out, const Residue* in, size_t n);
  /// out = the sum over j of weights[j] times row j of `in`, whose entries need not be reduced.
  void (*combine)(Residue p, Residue* out, const Residue* in, size_t stride, const Twiddle* weights, size_t rows,
                  size_t n);
  /// Row i of `in` holds x (P / p_i)^-1 modulo p_i, for integers 0 <= x < P / 2. Writes each x modulo r.
  void (*recombine)(const Recombination&, Word* out, const Residue* in, size_t stride, size_t n);
};

/// A prime below 2^30 with its roots of unity.
struct TransformPrime {
  Residue p;
  /// p^-1 modulo 2^32.
  Residue inverse;
  /// In bit-reversed order: block k of any level of any transform splits by roots[k]. Kernels may
  /// load 16 entries beyond those that they use.
  const Twiddle* roots;
  const Twiddle* inverse_roots;
};

/// `count` polynomials, one after another, each of `length` rows of `lanes` independent residues.
/// The length is a power of two; lanes is 16, or 1 with a length of at least 64.
struct TransformShape {
  size_t length;
  size_t lanes;
  size_t count;
};

/// Position by position: a alone, or (a b + c d) / 2^32 + e. Null arrays are left out, and entries are below p.
struct PointwiseSum {
  const Residue* a;
  const Residue* b;
  const Residue* c;
  const Residue* d;
  const Residue* e;
  /// Whether c d counts twice in the first half of the one polynomial, and not at all in the second.
  bool wraps;
};

struct TransformKernels {
  /// Evaluates at the roots of unity. With `half`, each input has only length / 2 rows, and with `monic` also an
  /// implied leading 1 after them, which overwrites `in`. Meanwhile it fetches into the cache as much memory as it
  /// writes, from `upcoming` on, which need not be valid.
  void (*forward)(const TransformPrime&, const TransformShape&, Residue* out, Residue* in, bool half, bool monic,
                  const Residue* upcoming);
  /// Undoes forward(), but for a factor of `length`, and writes `rows` rows from `first_row` on, times `scale`.
  /// `work` has room for one polynomial, and may be an operand if there is only one.
  void (*inverse)(const TransformPrime&, const TransformShape&, Residue* out, Residue* work, const PointwiseSum& in,
                  size_t first_row, size_t rows, Twiddle scale);
};

/// Modulo any p from 2 to 2^31. The entries of a are centred: at most p / 2 in size.
using ResidueProduct = void (*)(Residue p, const Product<std::int32_t, Residue>&);

/// Up to these moduli, the integer product takes entries of 16 bits: whole, and with those of b in two limbs.
inline constexpr Residue largest_short_modulus = 1 << 13;
inline constexpr Residue largest_split_modulus = (1 << 16) - 1;

struct MatrixKernels {
  ResidueProduct eigen;
  /// Null at the baseline, which lacks the instructions.
  ResidueProduct integer;
  /// Eigen's own product of square matrices of doubles, which the benchmarks set the others against.
  void (*plain)(double* out, const double* a, const double* b, size_t side);
};

/// The best variant of a table, within a level that this processor runs.
template <class Table>
const Table& kernels(Isa isa);

}  // namespace mpeval

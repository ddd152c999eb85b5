#pragma once

#include <array>
#include <span>
#include <string_view>

#include "core/isa.hpp"

namespace mpeval {

/// Seconds per step of each kernel, from which every estimate is made. Only their ratios matter to a choice between
/// algorithms.
struct Costs {
  /// A call of an Arithmetic on a short array.
  double call;
  /// A multiply-add modulo r below 2^30 (2^32 under AVX-512), below 2^50, and up to 2^64.
  double narrow_product;
  double middle_product;
  double wide_product;
  /// A multiply-add modulo a longer r of w words takes long_product_steps(w) of these.
  double long_product;
  /// A multiply-add in a binary ring of w words takes w^2 of these.
  double binary_product;
  /// A multiply-add within a matrix product: of doubles on Eigen; of 32-bit and 16-bit integers, which the baseline
  /// lacks; of binary words, of bytes and of 64 bits.
  double double_term;
  double integer_term;
  double short_term;
  double word_term;
  double byte_term;
  double bit_term;
  /// A butterfly modulo one prime.
  double butterfly;
  /// A residue times a constant, added to a sum.
  double residue_term;
  /// Placing one term of a polynomial in a program or a matrix.
  double prepared_term;
  /// The first use of a byte of memory.
  double fresh_byte;

  /// Copying a word within a long run, which is about two residues' work.
  double word_copy() const { return 2 * residue_term; }
  /// Moving a word on its own, as a transposition does. The share of a call is fitted.
  double word_move() const { return call / 10; }
};

/// By vector level. A kernel that a level lacks has the cost 0.
using CostTable = std::array<Costs, 3>;

struct NamedCost {
  std::string_view name;
  double Costs::*member;
};
/// Every member of Costs.
std::span<const NamedCost> cost_names();

const CostTable& built_in_costs();
/// The costs in use: the built-in ones, until use_costs() is given a table that lasts as long as the process.
const Costs& costs(Isa isa);
void use_costs(const CostTable& table);

/// The product and the division are quadratic in the words. The linear part, for GMP's set-up, is fitted.
inline double long_product_steps(double words) { return words * (words + 8); }
/// A multiply-add modulo a number of that many bits, at most 64. A power of two `masks`.
double word_product_seconds(Isa isa, double bits, bool masks);

}  // namespace mpeval

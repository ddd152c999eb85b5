#pragma once

#include "algebra/multivariate/point_batches.hpp"
#include "core/monomial.hpp"

namespace mpeval {

/// A monomial's place in a table.
using Slot = std::uint32_t;

/// Exponents are cut into digits of this many bits, so that any number of huge ones share a small table of powers.
inline constexpr unsigned exponent_digit_bits = 8;

/// Calls visit(part) for each nonzero digit of the exponent, with the digit in its place.
template <class Visit>
void for_each_digit(std::uint64_t exponent, Visit visit) {
  for (std::uint64_t mask = (1 << exponent_digit_bits) - 1; exponent != 0; mask <<= exponent_digit_bits) {
    if ((exponent & mask) != 0) visit(exponent & mask);
    exponent &= ~mask;
  }
}

/// The products that fill a table of monomials, in any ring. Slot 0 is the monomial 1.
class MonomialProgram {
 public:
  struct Input {
    size_t variable;
    Slot slot;
  };
  /// target = left right. The right factors are few: variables, and their powers by single digits.
  struct Step {
    Slot target;
    Slot left;
    Slot right;
  };

  MonomialProgram() { index_.insert({}); }

  /// The monomial's slot. A new one costs one product if it is one more than a known one in its last variable, as
  /// dense monomials are in their order, and otherwise a product per digit of its exponents.
  Slot add(Monomial monomial);
  Slot add_power(size_t variable, std::uint64_t exponent);

  size_t slots() const { return index_.size(); }
  Monomial monomial(Slot slot) const { return index_.monomials()[slot]; }
  const std::vector<Input>& inputs() const { return inputs_; }
  const std::vector<Step>& steps() const { return steps_; }

  /// Fills a row per slot with the monomial's values at the batch's points.
  void tabulate(const Arithmetic& ring, PointBatches& batch, Word* table) const;

 private:
  std::vector<Slot> factors(Monomial monomial);

  MonomialIndex index_;
  std::vector<Input> inputs_;
  std::vector<Step> steps_;
};

}  // namespace mpeval

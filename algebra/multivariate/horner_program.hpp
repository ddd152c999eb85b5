#pragma once

#include <algorithm>

#include "algebra/multivariate/monomial_program.hpp"
#include "core/support.hpp"

namespace mpeval {

/// Horner's rule for one support, nested by variable, as a program for a stack of accumulators. It takes each
/// coefficient once, from the last to the first, and multiplies only by slots of a table of monomials.
class HornerProgram {
 public:
  enum class Action : std::uint8_t {
    /// Push the next coefficient.
    load,
    /// top = top * slot.
    multiply,
    /// top = top * slot + the next coefficient.
    step,
    /// Pop an accumulator, and top = top * slot + that one.
    fold
  };
  struct Instruction {
    Action action;
    Slot slot;
  };

  /// Adds the powers that it needs to `table`. Every exponent of stride.variable must be a multiple of
  /// stride.exponent, which is then crossed in one product.
  HornerProgram(const Support& support, MonomialProgram& table, Power stride = {0, 1});

  /// There are none for an empty support. Otherwise they leave the value as the only accumulator.
  const std::vector<Instruction>& instructions() const { return instructions_; }
  /// The most accumulators at once, and at least 1.
  size_t depth() const { return depth_; }

  /// Runs on n positions at once. `stack` has depth() rows and gets the values in its first; `table` has a row per
  /// slot; coefficient(i) is the Operand for the support's monomial i.
  template <class Coefficient>
  void run(const Arithmetic& ring, Word* stack, const Word* table, size_t n, Coefficient coefficient) const {
    const size_t row = n * ring.width();
    if (terms_ == 0) ring.fill(stack, ring.zero(), n);
    size_t term = terms_;
    size_t height = 0;
    for (const auto [action, slot] : instructions_) {
      if (action == Action::load) {
        const Operand next = coefficient(--term);
        Word* top = stack + height++ * row;
        next.step == 0 ? ring.fill(top, next.data, n) : static_cast<void>(std::copy_n(next.data, row, top));
        continue;
      }
      Operand added = single(ring.zero());
      if (action == Action::step) added = coefficient(--term);
      if (action == Action::fold) added = each(stack + --height * row);
      Word* top = stack + (height - 1) * row;
      ring.multiply_add(top, top, each(table + slot * row), added, n);
    }
  }

 private:
  size_t terms_;
  size_t depth_ = 1;
  std::vector<Instruction> instructions_;
};

}  // namespace mpeval

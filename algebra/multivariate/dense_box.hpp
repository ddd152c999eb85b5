#pragma once

#include "algebra/rings/arithmetic.hpp"
#include "core/polynomials.hpp"

namespace mpeval {

/// A polynomial with a coefficient for every monomial within its degrees, under changes of one variable at a time.
class DenseBox {
 public:
  /// In place of the variable y, this means 1.
  static constexpr size_t constant = ~size_t{0};

  /// `degrees` are those of f, and may go on with zeros for more variables.
  DenseBox(SharedArithmetic ring, const Terms& f, std::vector<std::uint64_t> degrees);

  const std::vector<std::uint64_t>& degrees() const { return degrees_; }
  const Word* words() const { return words_.data(); }

  /// x <- x + factor y.
  void shear(size_t x, size_t y, const Word* factor);
  /// x <- factor y.
  void replace(size_t x, size_t y, const Word* factor);

  /// The degrees after one of those changes.
  static std::vector<std::uint64_t> degrees_after(std::vector<std::uint64_t> degrees, std::uint64_t total_degree,
                                                  size_t x, size_t y, bool replaces);
  /// What a shear needs beside the two boxes, for that degree in x.
  static double shear_bytes(const Arithmetic& ring, std::uint64_t degree);

 private:
  class Diagonals;

  SharedArithmetic ring_;
  std::vector<std::uint64_t> degrees_;
  std::uint64_t total_degree_;
  std::vector<Word> words_;
};

}  // namespace mpeval

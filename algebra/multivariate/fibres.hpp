#pragma once

#include "algebra/multivariate/outline.hpp"
#include "core/polynomials.hpp"

namespace mpeval {

/// Polynomials whose coefficients are *fibres*: polynomials in one variable x, of `length` coefficients each. In the
/// supports, x stands for x^length. With a length of 1, these are the polynomials as they are.
class Fibres {
 public:
  /// It shares the coefficients of a box.
  Fibres(const std::vector<Terms>& polynomials, size_t variable, size_t length);

  const Supports& supports() const { return supports_; }
  size_t length() const { return length_; }
  /// Writes one fibre. They are numbered term after term, and polynomial after polynomial.
  void load(Word* out, size_t fibre) const;
  /// With a length of 1, all of them end to end.
  void load_constants(Word* out) const;

 private:
  /// One polynomial's coefficients as a box, where x has `extent` powers that lie `stride` apart.
  struct Box {
    size_t first_fibre;
    std::shared_ptr<const ElementArray> coefficients;
    size_t extent;
    size_t stride;
  };

  Supports supports_;
  size_t length_;
  std::vector<Box> boxes_;
};

/// Predicts the outline of those supports.
Outline fibre_outline(Outline outline, size_t variable, size_t length);

}  // namespace mpeval

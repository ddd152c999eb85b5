#pragma once

#include "algebra/univariate/transform.hpp"

namespace mpeval {

/// Polynomials modulo a monic m, with its own m in each lane. The degree is a power of two and at least the
/// transform's least length; the tables must reach twice that. An element is degree() rows.
class Quotient {
 public:
  /// The transform must outlive it.
  Quotient(Transform& transform, size_t degree);

  Transform& transform() { return transform_; }
  size_t degree() const { return degree_; }
  /// The words of an element.
  size_t words() const { return transform_.words(degree_); }

  /// From the coefficients of m below its leading 1.
  void set_modulus(const Word* tail);
  /// What set_modulus() has computed, which quotients on several threads may share. One that has adopted it may
  /// do all but set_modulus() and wrap_around().
  struct Kept {
    Spectra reciprocal;
    Spectra minus_modulus;
  };
  Kept kept() const { return {reciprocal_, minus_modulus_}; }
  void adopt(const Kept& kept) {
    reciprocal_ = kept.reciprocal;
    minus_modulus_ = kept.minus_modulus;
  }

  /// Writes x^degree modulo m.
  void wrap_around(Word* out) const;
  /// Writes floor(x^degree a / m), the first coefficients of a / m as a series in 1 / x. `out` may be `a`.
  void divide(Word* out, const Word* a);

  /// The factor of an element, of twice the degree in length.
  void forward(Spectrum out, const Word* a) { transform_.forward(out, a, 2 * degree_, Transform::Input::half); }
  /// Reduces a product of twice the degree in length.
  void reduce(Word* out, Spectrum product);
  /// Reduces the element a times a factor, plus such a product, which it overwrites. `out` may be `a`.
  void multiply_add(Word* out, const Word* a, Spectrum factor, Spectrum product);

  /// For an element g that multiplies many others: from its factor, that of divide(g).
  void prepare(Spectrum divided, Spectrum factor);
  /// Multiplies the element whose factor is `a` by such a g, at half the cost of a product and reduce().
  void multiply(Word* out, Spectrum a, Spectrum factor, Spectrum divided);

 private:
  void invert_series(const Word* tail);
  Window upper_half() const { return {2 * degree_, degree_, degree_}; }
  /// Writes the product a, or a b, less m times the quotient in scratch_. The true difference is below the degree, so
  /// the first halves of the spectra determine it.
  void remove_multiple(Word* out, Spectrum a, Spectrum b = {});

  Transform& transform_;
  size_t degree_;
  Buffer<Word> minus_tail_;
  Buffer<Word> scratch_;
  /// The factors of floor(x^(2 degree - 1) / m), and of -m modulo x^degree - 1.
  Spectra reciprocal_;
  Spectra minus_modulus_;
};

}  // namespace mpeval

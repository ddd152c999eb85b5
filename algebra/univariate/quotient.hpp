#pragma once

#include "algebra/rings/transform.hpp"

namespace mpeval {

/// Polynomials modulo a monic m, with its own m in each lane. The degree is a power of two and at least the
/// transform's least length; its backend must reach twice that. An element is degree() rows.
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
  /// The factor of -m modulo x^degree - 1.
  Spectrum minus_modulus() { return minus_modulus_[0]; }
  /// That factor, which quotients on several threads may share. One that has adopted it has nothing else.
  const Spectra& kept() const { return minus_modulus_; }
  void adopt(const Spectra& kept) { minus_modulus_ = kept; }

  /// Writes x^degree modulo m.
  void wrap_around(Word* out) const;
  /// The factor of an element, of twice the degree in length.
  void forward(Spectrum out, const Word* a) { transform_.forward(out, a, 2 * degree_, Transform::Input::half); }
  /// Writes floor(x^degree a / m), the first coefficients of a / m as a series in 1 / x. `out` may be `a`.
  void divide(Word* out, const Word* a);
  /// The same, from the factor of a.
  void divide(Word* out, Spectrum a);
  /// Writes x^degree a mod m, the remainder that goes with that quotient. `out` may be `quotient`.
  void remainder(Word* out, const Word* a, const Word* quotient);

 private:
  void invert_series(const Word* tail);

  Transform& transform_;
  size_t degree_;
  Buffer<Word> minus_tail_;
  Buffer<Word> scratch_;
  /// The factor of floor(x^(2 degree - 1) / m).
  Spectra reciprocal_;
  Spectra minus_modulus_;
};

}  // namespace mpeval

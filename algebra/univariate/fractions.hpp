#pragma once

#include "algebra/univariate/quotient.hpp"

namespace mpeval {

/// Products modulo m, of degree b, on elements a that are held as the first terms of the series a / m in 1 / x: the
/// *short fraction* floor(x^b a / m), of b rows, or the *long fraction* floor(x^2b a / m), whose upper half that is.
///
/// A polynomial f of degree below b times a long fraction has the short fraction of f a mod m as the upper half of
/// its cyclic product of length 2b. So sums of such products need no reduction, and each step below takes six
/// transforms of length b, where a general product modulo m takes ten.
class Fractions {
 public:
  /// The quotient must outlive it.
  explicit Fractions(Quotient& quotient);

  /// Must follow each Quotient::set_modulus(), unless only multiply_add() is called.
  void start();

  /// The rows of what multiplies a long fraction by g: the factors of x^b g mod m and of g.
  size_t long_multiplier_rows() const { return 4 * degree_; }
  /// The rows of what multiplies a short fraction by g: the factors of g's short fraction and, at length b, of g.
  size_t short_multiplier_rows() const { return 3 * degree_; }

  /// Writes the long fraction of an element, and its long multiplier.
  void expand(Word* fraction, Spectrum multiplier, const Word* element);
  /// Writes the long fraction of 1.
  void expand_one(Word* fraction);
  /// The element that has this short fraction. It lasts until the next call.
  const Word* element(const Word* fraction);
  /// From the short fraction of g. A multiplier that is no place is left out.
  void make_multipliers(Spectrum for_long, Spectrum for_short, const Word* fraction);

  /// Multiplies the long fraction whose factor of length 2b is given.
  void multiply(const Target& out, Spectrum factor, Spectrum multiplier);
  /// Multiplies a short fraction, and adds the upper half of a product if one is given. `out` may be `in`.
  void multiply_add(const Target& out, const Source& in, Spectrum multiplier, Spectrum product);
  /// The short fraction in a product.
  void take(const Target& fraction, Spectrum product) { transform_.inverse(fraction, {product}, upper_half()); }

 private:
  Window upper_half() const { return {2 * degree_, degree_, degree_}; }
  /// The part of a multiplier that is the factor of g.
  Spectrum second(Spectrum multiplier) const { return multiplier + 2 * degree_ * transform_.lanes(); }
  /// Leaves x^b g mod m and g in pair_, and the factor of g's short fraction in `factor`.
  void find_pair(Spectrum factor, const Word* fraction);

  Quotient& quotient_;
  Transform& transform_;
  size_t degree_;
  Buffer<Word> pair_;
  /// The factor of x^b - m.
  Spectra minus_tail_;
  Spectra work_;
};

}  // namespace mpeval

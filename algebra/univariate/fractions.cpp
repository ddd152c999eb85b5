#include "algebra/univariate/fractions.hpp"

#include <algorithm>

// For an element g with the short fraction G, let h = x^b g mod m, so that x^b g = G m + h. The lower half of the long
// fraction of g is the short fraction of h.
namespace mpeval {

using Input = Transform::Input;

Fractions::Fractions(Quotient& quotient)
    : quotient_(quotient),
      transform_(quotient.transform()),
      degree_(quotient.degree()),
      pair_(2 * quotient.words()),
      minus_tail_(transform_, 2 * degree_),
      work_(transform_, 2 * degree_) {}

void Fractions::start() {
  quotient_.wrap_around(pair_.data());
  quotient_.forward(minus_tail_[0], pair_.data());
}

void Fractions::expand(Word* fraction, Spectrum multiplier, const Word* element) {
  Word* upper = fraction + quotient_.words();
  Word* h = pair_.data();
  quotient_.forward(second(multiplier), element);
  quotient_.divide(upper, second(multiplier));
  quotient_.remainder(h, element, upper);
  quotient_.forward(multiplier, h);
  quotient_.divide(fraction, multiplier);
}

void Fractions::expand_one(Word* fraction) {
  Word* upper = fraction + quotient_.words();
  quotient_.divide(fraction, minus_tail_[0]);
  std::fill_n(upper, quotient_.words(), 0);
  transform_.ring().fill(upper, transform_.ring().one(), transform_.lanes());
}

/// G (x^b - m) = h + x^b (G - g).
void Fractions::find_pair(Spectrum factor, const Word* fraction) {
  Word* g = pair_.data() + quotient_.words();
  quotient_.forward(factor, fraction);
  transform_.inverse(pair_.data(), {factor, minus_tail_[0]}, {2 * degree_, 0, 2 * degree_});
  transform_.ring().subtract(g, fraction, g, degree_ * transform_.lanes());
}

const Word* Fractions::element(const Word* fraction) {
  find_pair(work_[0], fraction);
  return pair_.data() + quotient_.words();
}

void Fractions::make_multipliers(Spectrum for_long, Spectrum for_short, const Word* fraction) {
  if (!for_long && !for_short) return;
  find_pair(for_short ? for_short : work_[0], fraction);
  if (for_long) transform_.forward(for_long, pair_.data(), 2 * degree_, Input::half, 2);
  if (!for_short) return;
  transform_.forward(second(for_short), pair_.data() + quotient_.words(), degree_, Input::full);
}

void Fractions::multiply(const Target& out, Spectrum factor, Spectrum multiplier) {
  transform_.inverse(out, {factor, multiplier}, upper_half());
  transform_.inverse(transform_.after(out, degree_), {factor, second(multiplier)}, upper_half());
}

/// With A the short fraction of a, that of a g is (A g mod x^b - 1) + floor(u G / x^b), where u = -A m mod x^b - 1.
/// This is the transpose of Shoup's product by a fixed element.
void Fractions::multiply_add(const Target& out, const Source& in, Spectrum multiplier, Spectrum product) {
  const InternalRows u{work_[0] + degree_ * transform_.lanes()};
  transform_.forward(work_[0], in, degree_, Input::full);
  transform_.inverse(u, {work_[0], quotient_.minus_modulus()}, {degree_, 0, degree_});
  transform_.convolve(out, u, Input::half,
                      {.b = multiplier, .c = work_[0], .d = second(multiplier), .e = product, .wraps = true},
                      upper_half());
}

}  // namespace mpeval

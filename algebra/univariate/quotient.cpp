#include "algebra/univariate/quotient.hpp"

#include <algorithm>
#include <bit>

namespace mpeval {

using Input = Transform::Input;

Quotient::Quotient(Transform& transform, size_t degree)
    : transform_(transform),
      degree_(degree),
      minus_tail_(words()),
      scratch_(3 * words()),
      reciprocal_(transform, 2 * degree),
      minus_modulus_(transform, degree) {
  MPEVAL_ASSERT(std::has_single_bit(degree) && degree >= Transform::least_length(transform.lanes()));
}

void Quotient::set_modulus(const Word* tail) {
  const Arithmetic& ring = transform_.ring();
  const size_t lanes = transform_.lanes();
  ring.negate(minus_tail_.data(), tail, degree_ * lanes);
  invert_series(tail);

  Word* wrapped = scratch_.data();
  Word* ones = wrapped + words();
  std::copy_n(minus_tail_.data(), words(), wrapped);
  ring.fill(ones, ring.one(), lanes);
  ring.subtract(wrapped, wrapped, ones, lanes);
  transform_.forward(minus_modulus_[0], wrapped, degree_, Input::full);
}

/// Newton's iteration on the reversed m: g becomes g - g (f g - 1), which doubles the correct terms.
void Quotient::invert_series(const Word* tail) {
  const size_t row = transform_.words(1);
  const size_t lanes = transform_.lanes();
  const Arithmetic& ring = transform_.ring();
  Word* f = scratch_.data();
  Word* g = f + words();
  Word* error = g + words();
  ring.fill(f, ring.one(), lanes);
  for (size_t i = 1; i < degree_; ++i) std::copy_n(tail + (degree_ - i) * row, row, f + i * row);
  std::fill_n(g, words(), 0);
  ring.fill(g, ring.one(), lanes);

  const Spectrum known_factor = reciprocal_[0];
  for (size_t known = 1; known < degree_; known *= 2) {
    const size_t length = std::max(2 * known, Transform::least_length(lanes));
    transform_.forward(known_factor, g, length, Input::half);
    transform_.convolve(error, f, Input::full, {.b = known_factor}, {length, known, length / 2});
    transform_.convolve(error, error, Input::half, {.b = known_factor}, {length, 0, known});
    ring.negate(g + known * row, error, known * lanes);
  }

  for (size_t i = 0; i < degree_; ++i) std::copy_n(g + (degree_ - 1 - i) * row, row, f + i * row);
  forward(reciprocal_[0], f);
}

void Quotient::wrap_around(Word* out) const { std::copy_n(minus_tail_.data(), words(), out); }

void Quotient::divide(Word* out, const Word* a) {
  transform_.convolve(out, a, Input::half, {.b = reciprocal_[0]}, {2 * degree_, degree_ - 1, degree_});
}

void Quotient::divide(Word* out, Spectrum a) {
  transform_.inverse(out, {a, reciprocal_[0]}, {2 * degree_, degree_ - 1, degree_});
}

/// It has too few coefficients to wrap around modulo x^degree - 1.
void Quotient::remainder(Word* out, const Word* a, const Word* quotient) {
  transform_.convolve(out, quotient, Input::full, {.b = minus_modulus_[0]}, {degree_, 0, degree_});
  transform_.ring().add(out, out, a, degree_ * transform_.lanes());
}

}  // namespace mpeval

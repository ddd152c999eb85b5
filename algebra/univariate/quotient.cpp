#include "algebra/univariate/quotient.hpp"

#include <algorithm>

namespace mpeval {

using Input = Transform::Input;

Quotient::Quotient(Transform& transform, size_t degree)
    : transform_(transform),
      degree_(degree),
      minus_tail_(words()),
      scratch_(3 * words()),
      reciprocal_(transform, 2 * degree),
      minus_modulus_(transform, degree),
      wrapped_(transform, degree),
      work_(transform, 2 * degree) {}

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
  const Spectrum work = work_[0];
  for (size_t known = 1; known < degree_; known *= 2) {
    const size_t length = std::max(2 * known, Transform::least_length(lanes));
    transform_.forward(known_factor, g, length, Input::half);
    transform_.forward(work, f, length, Input::full);
    transform_.multiply(work, work, known_factor, length);
    transform_.inverse(error, work, length, known, length / 2);
    transform_.forward(work, error, length, Input::half);
    transform_.multiply(work, work, known_factor, length);
    transform_.inverse(error, work, length, 0, known);
    ring.negate(g + known * row, error, known * lanes);
  }

  for (size_t i = 0; i < degree_; ++i) std::copy_n(g + (degree_ - 1 - i) * row, row, f + i * row);
  forward(reciprocal_[0], f);
}

void Quotient::wrap_around(Word* out) const { std::copy_n(minus_tail_.data(), words(), out); }

void Quotient::divide(Word* out, const Word* a) {
  forward(work_[0], a);
  divide_factor(out, work_[0]);
}

void Quotient::divide_factor(Word* out, Spectrum factor) {
  transform_.multiply(work_[0], factor, reciprocal_[0], 2 * degree_);
  transform_.inverse(out, work_[0], 2 * degree_, degree_ - 1, degree_);
}

void Quotient::remove_multiple(Word* out, const Word* quotient) {
  transform_.forward(work_[0], quotient, degree_, Input::full);
  transform_.multiply(work_[0], work_[0], minus_modulus_[0], degree_, wrapped_[0]);
  transform_.inverse(out, work_[0], degree_, 0, degree_);
}

void Quotient::reduce(Word* out, Spectrum product) {
  const size_t channels = transform_.tables().channels().size();
  const Spectrum wrapped = wrapped_[0];
  for (size_t c = 0; c < channels; ++c) {
    std::copy_n(product.data + c * product.stride, degree_ * transform_.lanes(), wrapped.data + c * wrapped.stride);
  }
  Word* quotient = scratch_.data();
  transform_.inverse(quotient, product, 2 * degree_, degree_, degree_);
  divide(quotient, quotient);
  remove_multiple(out, quotient);
}

void Quotient::prepare(Spectrum divided, Spectrum factor) {
  divide_factor(scratch_.data(), factor);
  forward(divided, scratch_.data());
}

void Quotient::multiply(Word* out, Spectrum a, Spectrum factor, Spectrum divided) {
  Word* quotient = scratch_.data();
  transform_.multiply(work_[0], a, divided, 2 * degree_);
  transform_.inverse(quotient, work_[0], 2 * degree_, degree_, degree_);
  transform_.multiply(wrapped_[0], a, factor, degree_);
  remove_multiple(out, quotient);
}

}  // namespace mpeval

#include "algorithms/bgkm/subfields.hpp"

#include <algorithm>
#include <utility>

#include "algebra/rings/construction.hpp"
#include "algebra/univariate/nodes.hpp"
#include "core/hash.hpp"

namespace mpeval {
namespace {

Word digit_of(const RingSpec& field, const Word* element, size_t i) {
  return field.is_binary() ? element[i / 64] >> i % 64 & 1 : element[i];
}

/// The norm to the subfield of `size` elements, of an element that depends on the seed.
ElementList random_norm(const Arithmetic& ring, const RingSpec& field, size_t dimension, Word size, Word seed) {
  ElementList conjugate(ring.width());
  for (size_t i = 0; i < field.degree(); ++i) {
    const Word digit = scramble(scramble(seed) + i) % field.characteristic[0];
    conjugate[field.is_binary() ? i / 64 : i] |= field.is_binary() ? digit << i % 64 : digit;
  }
  ElementList norm = conjugate;
  for (size_t i = 1; i < dimension; ++i) {
    ring.power(conjugate.data(), conjugate.data(), size);
    ring.multiply(norm.data(), norm.data(), conjugate.data(), 1);
  }
  return norm;
}

/// A root of the subfield's modulus. It is among the powers of any norm that generates the subfield's units.
ElementList find_root(const Arithmetic& ring, const RingSpec& field, const RingSpec& subfield) {
  const size_t width = ring.width();
  const Word size = make_arithmetic(subfield, ring.isa())->size();
  const size_t run = std::min<size_t>(size, 256);
  ElementList values(run * width);
  ElementList constant(width);
  for (Word seed = 1;; ++seed) {
    ElementList step = random_norm(ring, field, field.degree() / subfield.degree(), size, seed);
    ElementList powers = geometric_sequence(ring, ring.one(), step.data(), run);
    ring.power(step.data(), step.data(), run);
    for (Word tried = 0; tried < size; tried += run) {
      ring.fill(values.data(), ring.one(), run);
      for (size_t i = subfield.degree(); i-- > 0;) {
        constant[0] = subfield.modulus[i];
        ring.multiply_add(values.data(), values.data(), each(powers.data()), single(constant.data()), run);
      }
      for (size_t i = 0; i < values.size(); i += width) {
        if (ring.is_zero(&values[i])) return {powers.data() + i, powers.data() + i + width};
      }
      ring.scale(powers.data(), powers.data(), step.data(), run);
    }
  }
}

/// The inverse of a regular matrix over GF(p), by Gauss and Jordan.
ElementList invert_matrix(const Arithmetic& prime, const ElementList& matrix, size_t n) {
  std::vector<ElementList> rows(n, ElementList(2 * n));
  for (size_t i = 0; i < n; ++i) {
    std::copy_n(&matrix[i * n], n, rows[i].begin());
    rows[i][n + i] = 1;
  }
  for (size_t j = 0; j < n; ++j) {
    std::swap(rows[j], *std::find_if(rows.begin() + j, rows.end(), [&](const auto& row) { return row[j] != 0; }));
    Word factor = 0;
    prime.invert(&factor, &rows[j][j]);
    prime.scale(rows[j].data(), rows[j].data(), &factor, 2 * n);
    for (size_t i = 0; i < n; ++i) {
      if (i == j || rows[i][j] == 0) continue;
      factor = prime.size() - rows[i][j];
      prime.multiply_add(rows[i].data(), rows[j].data(), single(&factor), each(rows[i].data()), 2 * n);
    }
  }
  ElementList inverse(n * n);
  for (size_t i = 0; i < n; ++i) std::copy_n(&rows[i][n], n, &inverse[i * n]);
  return inverse;
}

/// Adds to `sum` a combination of `count` rows of `length` digits.
void add_rows(const Arithmetic& prime, Word* sum, const Word* factors, const Word* rows, size_t count, size_t length) {
  for (size_t j = 0; j < count; ++j) {
    if (factors[j] != 0) prime.multiply_add(sum, rows + j * length, single(factors + j), each(sum), length);
  }
}

}  // namespace

RingSpec small_field(Word p, size_t degree) {
  RingSpec prime{.characteristic = {p}, .is_field = true};
  if (degree == 1) return prime;
  std::vector<NTL::ZZ> digits(degree);
  for (Word tail = 1;; ++tail) {
    for (size_t i = 0, rest = tail; i < degree; ++i, rest /= p) digits[i] = static_cast<long>(rest % p);
    if (RingSpec field = extend_ring(prime, digits, "t"); field.is_field) return field;
  }
}

FieldOver::FieldOver(RingSpec field, const RingSpec& subfield, Isa isa)
    : spec_(std::move(field)),
      ring_(make_arithmetic(spec_, isa)),
      prime_(make_arithmetic(small_field(spec_.characteristic[0], 1), isa)),
      subfield_degree_(subfield.degree()),
      generator_(ring_->width()) {
  const size_t degree = spec_.degree();
  if (degree > 1) ring_->element_at(generator_.data(), prime_->size());
  const ElementList root = subfield_degree_ == 1 || spec_ == subfield ? generator_ : find_root(*ring_, spec_, subfield);
  ElementList row = geometric_sequence(*ring_, ring_->one(), root.data(), subfield_degree_);
  for (size_t u = 0; u < dimension(); ++u) {
    for (size_t i = 0; i < subfield_degree_ * degree; ++i)
      basis_.push_back(digit_of(spec_, &row[i / degree * ring_->width()], i % degree));
    ring_->scale(row.data(), row.data(), generator(), subfield_degree_);
  }
  inverse_basis_ = invert_matrix(*prime_, basis_, degree);
}

DigitMap FieldOver::split_into(const FieldOver& other) const {
  const size_t length = other.spec_.degree();
  ElementList images(spec_.degree() * dimension() * length);
  for (size_t i = 0; i < spec_.degree() * dimension(); ++i) {
    add_rows(*prime_, &images[i * length], &inverse_basis_[i * subfield_degree_], other.basis_.data(), subfield_degree_,
             length);
  }
  return {spec_, 1, other.spec_, dimension(), images, ring_->isa()};
}

DigitMap FieldOver::join_from(const FieldOver& other) const {
  const size_t digits = other.spec_.degree();
  const size_t length = spec_.degree();
  ElementList images(dimension() * digits * length);
  for (size_t i = 0; i < dimension() * digits; ++i) {
    add_rows(*prime_, &images[i * length], &other.inverse_basis_[i % digits * digits],
             &basis_[i / digits * subfield_degree_ * length], subfield_degree_, length);
  }
  return {other.spec_, dimension(), spec_, 1, images, ring_->isa()};
}

}  // namespace mpeval

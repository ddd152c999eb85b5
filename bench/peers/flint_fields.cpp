// Recipes for any finite field, on fq_default, which picks FLINT's best representation: Zech logarithms for a small
// field, word polynomials for a larger one, and fmpz_mod for a large prime.
#include "bench/peers/flint_objects.hpp"

#include <flint/fmpz.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_poly.h>
#include <flint/fq_default.h>
#include <flint/fq_default_mat.h>
#include <flint/fq_default_poly.h>

namespace mpeval::bench {
namespace {

struct Integer : Owned<fmpz_t> {
  Integer() : Owned(fmpz_clear, fmpz_init) {}
  Integer(const Word* words, size_t count) : Integer() { fmpz_set_ui_array(*this, words, count); }
};

struct IntegerPolynomial : Owned<fmpz_poly_t> {
  IntegerPolynomial() : Owned(fmpz_poly_clear, fmpz_poly_init) {}
};

/// FLINT's context for a field, and conversions from and to RingSpec's layout.
class Field {
 public:
  explicit Field(const RingSpec& ring)
      : ring_(ring),
        prime_field_(fmpz_mod_ctx_clear, fmpz_mod_ctx_init,
                     Integer(ring.characteristic.data(), ring.characteristic.size())),
        context_(fq_default_ctx_clear, [this](auto* context) { init_context(context); }) {}

  auto* context() const { return context_.operator->(); }

  void load(fq_default_t out, const ElementArray& array, size_t index) const {
    std::vector<Word> words(ring_.width());
    array.load(words.data(), index);
    if (!ring_.is_extension()) return fq_default_set_fmpz(out, digit(words, 0), context_);
    const IntegerPolynomial digits;
    for (size_t i = ring_.degree(); i-- > 0;) {
      if (ring_.is_binary()) {
        fmpz_poly_set_coeff_ui(digits, i, (words[i / 64] >> (i % 64)) & 1);
      } else {
        fmpz_poly_set_coeff_fmpz(digits, i, digit(words, i));
      }
    }
    fq_default_set_fmpz_poly(out, digits, context_);
  }

  void store(fq_default_t in, ElementArray& array, size_t index) const {
    std::vector<Word> words(ring_.width());
    const Integer coefficient;
    for (size_t i = 0; i < ring_.degree(); ++i) {
      fq_default_get_coeff_fmpz(coefficient, in, i, context_);
      if (ring_.is_binary()) {
        words[i / 64] |= fmpz_get_ui(coefficient) << (i % 64);
      } else {
        fmpz_get_ui_array(&words[i * ring_.digit_words()], ring_.digit_words(), coefficient);
      }
    }
    array.store(words.data(), index);
  }

 private:
  Integer digit(const std::vector<Word>& words, size_t index) const {
    return {&words[index * ring_.digit_words()], ring_.digit_words()};
  }

  /// A prime field is the extension by the polynomial a.
  void init_context(fq_default_ctx_t context) const {
    const Owned<fmpz_mod_poly_t> modulus([this](auto* m) { fmpz_mod_poly_clear(m, prime_field_); }, fmpz_mod_poly_init,
                                         prime_field_);
    fmpz_mod_poly_set_coeff_ui(modulus, ring_.degree(), 1, prime_field_);
    for (size_t i = 0; ring_.is_extension() && i < ring_.degree(); ++i) {
      fmpz_mod_poly_set_coeff_fmpz(modulus, i, digit(ring_.modulus, i), prime_field_);
    }
    fq_default_ctx_init_modulus(context, modulus, prime_field_, "a");
  }

  RingSpec ring_;
  Owned<fmpz_mod_ctx_t> prime_field_;
  Owned<fq_default_ctx_t> context_;
};

struct Element : Owned<fq_default_t> {
  explicit Element(const Field& field)
      : Owned([&field](auto* x) { fq_default_clear(x, field.context()); }, fq_default_init, field.context()) {}
};

struct Polynomial : Owned<fq_default_poly_t> {
  explicit Polynomial(const Field& field)
      : Owned([&field](auto* f) { fq_default_poly_clear(f, field.context()); }, fq_default_poly_init, field.context()) {
  }
};

struct Matrix : Owned<fq_default_mat_t> {
  Matrix(const Field& field, slong rows, slong columns)
      : Owned([&field](auto* m) { fq_default_mat_clear(m, field.context()); }, fq_default_mat_init, rows, columns,
              field.context()) {}
};

/// One point at a time: FLINT's univariate evaluation on each row, and Horner's rule across the rows.
class Loop final : public Prepared {
 public:
  explicit Loop(const Polynomials& polynomials) : field_(polynomials.ring) {
    const Rectangle size(polynomials);
    const Element coefficient(field_);
    for (slong i = size.rows; i-- > 0;) {
      const Polynomial& row = descending_rows_.emplace_back(field_);
      for (slong j = size.columns; j-- > 0;) {
        field_.load(coefficient, *polynomials.members[0].coefficients, i * size.columns + j);
        fq_default_poly_set_coeff(row, j, coefficient, field_.context());
      }
    }
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    const Element x(field_), y(field_), row_value(field_), sum(field_);
    for (size_t point = 0; point < points.rows; ++point) {
      field_.load(x, points.cells, 2 * point);
      field_.load(y, points.cells, 2 * point + 1);
      fq_default_zero(sum, field_.context());
      for (const Polynomial& row : descending_rows_) {
        evaluate_row(row_value, row, y);
        fq_default_mul(sum, sum, x, field_.context());
        fq_default_add(sum, sum, row_value, field_.context());
      }
      field_.store(sum, values.cells, point);
    }
    return {};
  }

 private:
  void evaluate_row(const Element& value, const Polynomial& row, const Element& y) const {
    const auto* context = field_.context();
#if __FLINT_RELEASE < 30000
    // FLINT 2.9's own dispatch misses this case, and crashes.
    if (context->type == FQ_DEFAULT_FMPZ_MOD) {
      return fmpz_mod_poly_evaluate_fmpz(value->fmpz_mod, row->fmpz_mod, y->fmpz_mod, context->ctx.fmpz_mod.mod);
    }
#endif
    fq_default_poly_evaluate_fq_default(value, row, y, context);
  }

  Field field_;
  std::deque<Polynomial> descending_rows_;
};

/// The powers of x times the coefficients by fq_default_mat_mul, and then Horner's rule in y.
class PowerTable final : public Prepared {
 public:
  explicit PowerTable(const Polynomials& polynomials)
      : field_(polynomials.ring), size_(polynomials), coefficients_(field_, size_.rows, size_.columns) {
    const Element coefficient(field_);
    for (slong term = 0; term < size_.rows * size_.columns; ++term) {
      field_.load(coefficient, *polynomials.members[0].coefficients, term);
      fq_default_mat_entry_set(coefficients_, term / size_.columns, term % size_.columns, coefficient,
                               field_.context());
    }
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    const Element coordinate(field_), entry(field_), sum(field_);
    for (size_t first = 0; first < points.rows; first += matrix_batch) {
      const slong count = std::min(matrix_batch, points.rows - first);
      const Matrix powers(field_, count, size_.rows), product(field_, count, size_.columns);
      for (slong point = 0; point < count; ++point) {
        field_.load(coordinate, points.cells, 2 * (first + point));
        fq_default_one(entry, field_.context());
        for (slong i = 0; i < size_.rows; ++i) {
          fq_default_mat_entry_set(powers, point, i, entry, field_.context());
          fq_default_mul(entry, entry, coordinate, field_.context());
        }
      }
      fq_default_mat_mul(product, powers, coefficients_, field_.context());
      for (slong point = 0; point < count; ++point) {
        field_.load(coordinate, points.cells, 2 * (first + point) + 1);
        fq_default_zero(sum, field_.context());
        for (slong j = size_.columns; j-- > 0;) {
          fq_default_mat_entry(entry, product, point, j, field_.context());
          fq_default_mul(sum, sum, coordinate, field_.context());
          fq_default_add(sum, sum, entry, field_.context());
        }
        field_.store(sum, values.cells, first + point);
      }
    }
    return {};
  }

 private:
  Field field_;
  Rectangle size_;
  Matrix coefficients_;
};

template <size_t batch>
Estimate estimate(const Shape& shape, const Settings& /*settings*/) {
  const RingSpec& ring = shape.ring;
  if (!is_dense_bivariate(shape) || !ring.is_field) {
    return refuse("it takes one dense bivariate polynomial over a field");
  }
  const bool is_tabulated = ring.degree() * ring.digit_bits() <= 16;
  const double seconds_per_digit = batch == 1 ? 2e-8 : 4e-9;
  return batched_estimate(shape, batch, is_tabulated ? 5e-9 : seconds_per_digit * ring.degree() * ring.digit_words());
}

}  // namespace

Algorithm flint_fq_loop() { return recipe<estimate<1>, prepare_as<Loop>>("flint-fq-loop"); }
Algorithm flint_fq_matrix() { return recipe<estimate<matrix_batch>, prepare_as<PowerTable>>("flint-fq-matrix"); }

}  // namespace mpeval::bench

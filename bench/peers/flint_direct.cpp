// Recipes modulo a word-sized prime that spend a multiplication on every term at every point.
#include "bench/peers/flint_objects.hpp"
#include "bench/peers/monomial_chain.hpp"

#include <flint/nmod_mpoly.h>

namespace mpeval::bench {
namespace {

/// What FLINT ships for the job: nmod_mpoly_evaluate_all_ui, once per point.
class Mpoly final : public Prepared {
 public:
  explicit Mpoly(const Polynomials& polynomials)
      : context_(nmod_mpoly_ctx_clear, nmod_mpoly_ctx_init, 2, ORD_LEX, polynomials.ring.characteristic[0]),
        polynomial_([this](auto* f) { nmod_mpoly_clear(f, context_); }, nmod_mpoly_init, context_) {
    const Word columns = Rectangle(polynomials).columns;
    const std::vector<Word> coefficients = coefficient_words(polynomials);
    // FLINT keeps terms in descending order and without zeros.
    for (Word term = coefficients.size(); term-- > 0;) {
      const Word exponents[] = {term / columns, term % columns};
      if (coefficients[term] != 0) nmod_mpoly_push_term_ui_ui(polynomial_, coefficients[term], exponents, context_);
    }
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    for (size_t i = 0; i < points.rows; ++i) {
      Word point[2];
      points.cells.load(point, 2 * i, 2);
      const Word value = nmod_mpoly_evaluate_all_ui(polynomial_, point, context_);
      values.cells.store(&value, i);
    }
    return {};
  }

 private:
  Owned<nmod_mpoly_ctx_t> context_;
  Owned<nmod_mpoly_t> polynomial_;
};

/// Tables of monomials and nmod_mat_mul: f = (monomials in the first half of the variables) · C · (those in the rest).
/// The rest, which has any odd variable, goes into the matrix product, since that reduces least often.
class PowerTables final : public Prepared {
 public:
  static constexpr size_t batch = 2048;

  explicit PowerTables(const Polynomials& polynomials)
      : modulus_(word_modulus(polynomials.ring)),
        degrees_(polynomials.members[0].support->degrees()),
        size_(polynomials),
        coefficients_(size_.columns, size_.rows, modulus_.n) {
    const WordMatrix by_rows(size_.rows, size_.columns, modulus_.n);
    for (slong i = 0; i < size_.rows; ++i) {
      polynomials.members[0].coefficients->load(by_rows.row(i), i * size_.columns, size_.columns);
    }
    nmod_mat_transpose(coefficients_, by_rows);
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
#if __FLINT_RELEASE >= 30200
    const auto dot_plan = _nmod_vec_dot_params(size_.rows, modulus_);
#else
    const auto dot_plan = _nmod_vec_dot_bound_limbs(size_.rows, modulus_);
#endif
    const size_t height = std::min(batch, points.rows);
    const size_t n = points.columns;
    const WordMatrix left(height, size_.columns, modulus_.n);
    const WordMatrix product(height, size_.rows, modulus_.n);
    std::vector<Word> right(size_.rows), coordinates(height * n), sums(height);
    for (size_t first = 0; first < points.rows; first += height) {
      const size_t count = std::min(height, points.rows - first);
      points.cells.load(coordinates.data(), first * n, count * n);
      for (size_t i = 0; i < count; ++i) tabulate(left.row(i), &coordinates[i * n], n / 2, n);
      nmod_mat_mul(product, left, coefficients_);
      for (size_t i = 0; i < count; ++i) {
        tabulate(right.data(), &coordinates[i * n], 0, n / 2);
        sums[i] = _nmod_vec_dot(right.data(), product.row(i), size_.rows, modulus_, dot_plan);
      }
      values.store_column(sums.data(), 0, first, count);
    }
    return {};
  }

 private:
  /// The monomials in the variables from `first` to before `end`, in the order of the coefficients.
  void tabulate(Word* monomials, const Word* point, size_t first, size_t end) const {
    const nmod_t modulus = modulus_;
    monomials[0] = 1;
    for (size_t v = end, known = 1; v-- > first; known *= degrees_[v] + 1) {
      const Word x = point[v];
      for (size_t i = 0, count = known * degrees_[v]; i < count; ++i) {
        monomials[known + i] = nmod_mul(monomials[i], x, modulus);
      }
    }
  }

  nmod_t modulus_;
  std::vector<std::uint64_t> degrees_;
  Rectangle size_;
  WordMatrix coefficients_;
};

/// For many polynomials: a table of all the monomials, and nmod_mat_mul by the coefficients.
class MonomialTable final : public Prepared {
 public:
  explicit MonomialTable(const Polynomials& polynomials)
      : modulus_(word_modulus(polynomials.ring)),
        chain_(monomial_chain(*polynomials.members[0].support)),
        coefficients_(polynomials.members.size(), chain_.size(), modulus_.n) {
    for (size_t i = 0; i < polynomials.members.size(); ++i) {
      polynomials.members[i].coefficients->load(coefficients_.row(i), 0, chain_.size());
    }
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    const WordMatrix coordinates(points.columns, matrix_batch, modulus_.n);
    const WordMatrix monomials(chain_.size(), matrix_batch, modulus_.n);
    const WordMatrix product(values.columns, matrix_batch, modulus_.n);
    std::fill_n(monomials.row(0), matrix_batch, 1);
    for (size_t first = 0; first < points.rows; first += matrix_batch) {
      const size_t count = std::min(matrix_batch, points.rows - first);
      for (size_t v = 0; v < points.columns; ++v) points.load_column(coordinates.row(v), v, first, count);
      for (size_t term = 1; term < chain_.size(); ++term) {
        const Word* parent = monomials.row(chain_[term].parent);
        std::transform(parent, parent + count, coordinates.row(chain_[term].variable), monomials.row(term),
                       [modulus = modulus_](Word a, Word b) { return nmod_mul(a, b, modulus); });
      }
      nmod_mat_mul(product, coefficients_, monomials);
      for (size_t i = 0; i < values.columns; ++i) values.store_column(product.row(i), i, first, count);
    }
    return {};
  }

 private:
  nmod_t modulus_;
  std::vector<ChainLink> chain_;
  WordMatrix coefficients_;
};

Estimate estimate_mpoly(const Shape& shape, const Settings& /*settings*/) {
  return is_word_bivariate(shape) ? batched_estimate(shape, 1, 4e-8) : refuse_all_but_word_bivariate();
}

Estimate estimate_matrix(const Shape& shape, const Settings& /*settings*/) {
  if (!is_word_box(shape)) return refuse("it takes one dense polynomial modulo a prime below 2^64");
  // Strassen's recursion in nmod_mat_mul needs many points too.
  return batched_estimate(shape, PowerTables::batch, 7e-10);
}

Estimate estimate_monomials(const Shape& shape, const Settings& /*settings*/) {
  if (is_word_prime_field(shape.ring) && share_a_dense_support(shape)) {
    return batched_estimate(shape, matrix_batch, 2e-10);
  }
  return refuse("it takes polynomials with one dense support modulo a prime below 2^64");
}

}  // namespace

Algorithm flint_mpoly() { return recipe<estimate_mpoly, prepare_as<Mpoly>>("flint-mpoly"); }
Algorithm flint_matrix() { return recipe<estimate_matrix, prepare_as<PowerTables>>("flint-matrix"); }
Algorithm flint_monomials() { return recipe<estimate_monomials, prepare_as<MonomialTable>>("flint-monomials"); }

std::string flint_release() { return FLINT_VERSION; }

}  // namespace mpeval::bench

// Recipes modulo a word-sized prime that work on blocks of points, with FLINT's fast univariate arithmetic.
#include <bit>
#include <cmath>
#include <unordered_set>

#include "bench/peers/flint_objects.hpp"

#include <flint/nmod_poly_mat.h>

namespace mpeval::bench {
namespace {

/// One subproduct tree per block of points, every row of coefficients down it, and Horner's rule across the rows.
class Rows final : public Prepared {
 public:
  explicit Rows(const Polynomials& polynomials)
      : modulus_(word_modulus(polynomials.ring)), size_(polynomials), coefficients_(coefficient_words(polynomials)) {}

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    const size_t block = size_.columns;
    std::vector<Word> xs(block), ys(block), row_values(block), sums(block);
    for (size_t first = 0; first < points.rows; first += block) {
      const size_t count = std::min(block, points.rows - first);
      points.load_column(xs.data(), 0, first, count);
      points.load_column(ys.data(), points.columns - 1, first, count);
      std::ranges::fill(sums, 0);
      auto* tree = _nmod_poly_tree_alloc(count);
      _nmod_poly_tree_build(tree, ys.data(), count, modulus_);
      for (slong row = size_.rows; row-- > 0;) {
        _nmod_poly_evaluate_nmod_vec_fast_precomp(row_values.data(), &coefficients_[row * block], block, tree, count,
                                                  modulus_);
        for (size_t i = 0; i < count; ++i) {
          sums[i] = nmod_add(nmod_mul(sums[i], xs[i], modulus_), row_values[i], modulus_);
        }
      }
      _nmod_poly_tree_free(tree, count);
      values.store_column(sums.data(), 0, first, count);
    }
    return {};
  }

 private:
  nmod_t modulus_;
  Rectangle size_;
  std::vector<Word> coefficients_;
};

struct PolynomialMatrix : Owned<nmod_poly_mat_t> {
  PolynomialMatrix(slong rows, slong columns, Word prime)
      : Owned(nmod_poly_mat_clear, nmod_poly_mat_init, rows, columns, prime) {}
  nmod_poly_struct* at(slong row, slong column) const { return nmod_poly_mat_entry(*this, row, column); }
};

/// Points with distinct first coordinates, and the polynomial m that vanishes at those.
struct Block {
  size_t first;
  size_t count;
  std::vector<Word> xs, ys;
  /// The points whose first coordinate was taken, and has been replaced by a spare one.
  std::vector<size_t> displaced;
  WordPolynomial vanishing, reversed_inverse, giant_step;

  Block(const Table& points, size_t first_row, size_t size, Word prime)
      : first(first_row),
        count(std::min(size, points.rows - first_row)),
        xs(size),
        ys(size),
        vanishing(prime),
        reversed_inverse(prime),
        giant_step(prime) {
    points.load_column(xs.data(), 0, first, count);
    points.load_column(ys.data(), 1, first, count);
    std::unordered_set<Word> taken(2 * size);
    Word spare = 0;
    for (size_t i = 0; i < size; ++i) {
      if (taken.insert(xs[i]).second) continue;
      if (i < count) displaced.push_back(i);
      while (!taken.insert(spare).second) ++spare;
      xs[i] = spare;
    }
    const WordPolynomial reversed(prime);
    nmod_poly_product_roots_nmod_vec(vanishing, xs.data(), size);
    nmod_poly_reverse(reversed, vanishing, size + 1);
    nmod_poly_inv_series(reversed_inverse, reversed, size + 1);
  }
};

slong baby_steps(const Rectangle& size) { return std::ceil(std::sqrt(size.columns)); }

/// Makes the shared product about square, and a batch divide the sweeps' numbers of points.
size_t blocks_per_batch(const Rectangle& size) { return std::bit_floor<size_t>(baby_steps(size)); }

/// Nüsken–Ziegler, written plainly on FLINT's polynomial matrices: f(x, g) mod m in baby and giant steps.
class Compose final : public Prepared {
 public:
  explicit Compose(const Polynomials& polynomials)
      : modulus_(word_modulus(polynomials.ring)),
        size_(polynomials),
        steps_(baby_steps(size_)),
        coefficients_(steps_, steps_, modulus_.n) {
    const std::vector<Word> words = coefficient_words(polynomials);
    for (slong j = 0; j < size_.columns; ++j) {
      for (slong i = size_.rows; i-- > 0;) nmod_poly_set_coeff_ui(column(j), i, words[i * size_.columns + j]);
    }
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    for (size_t first = 0; first < points.rows;) {
      std::deque<Block> blocks;
      for (; blocks.size() < blocks_per_batch(size_) && first < points.rows; first += size_.rows) {
        blocks.emplace_back(points, first, size_.rows, modulus_.n);
      }
      const PolynomialMatrix powers(steps_, blocks.size(), modulus_.n);
      const PolynomialMatrix sums(steps_, blocks.size(), modulus_.n);
      for (size_t b = 0; b < blocks.size(); ++b) take_baby_steps(blocks[b], powers, b);
      nmod_poly_mat_mul(sums, coefficients_, powers);
      for (size_t b = 0; b < blocks.size(); ++b) {
        std::vector<Word> block_values = take_giant_steps(blocks[b], sums, b);
        for (const size_t i : blocks[b].displaced) block_values[i] = value_at(points, blocks[b].first + i);
        values.store_column(block_values.data(), 0, blocks[b].first, blocks[b].count);
      }
    }
    return {};
  }

 private:
  /// The coefficient of y^j, a polynomial in x.
  nmod_poly_struct* column(slong j) const { return coefficients_.at(j / steps_, j % steps_); }

  void take_baby_steps(const Block& block, const PolynomialMatrix& powers, slong index) const {
    const WordPolynomial interpolant(modulus_.n);
    nmod_poly_interpolate_nmod_vec_fast(interpolant, block.xs.data(), block.ys.data(), size_.rows);
    nmod_poly_one(block.giant_step);
    for (slong j = 0; j < steps_; ++j) {
      nmod_poly_set(powers.at(j, index), block.giant_step);
      nmod_poly_mulmod_preinv(block.giant_step, block.giant_step, interpolant, block.vanishing, block.reversed_inverse);
    }
  }

  std::vector<Word> take_giant_steps(const Block& block, const PolynomialMatrix& sums, slong index) const {
    const WordPolynomial composed(modulus_.n), unreduced(modulus_.n), quotient(modulus_.n);
    for (slong i = steps_; i-- > 0;) {
      nmod_poly_mul(unreduced, composed, block.giant_step);
      nmod_poly_add(unreduced, unreduced, sums.at(i, index));
      nmod_poly_divrem_newton_n_preinv(quotient, composed, unreduced, block.vanishing, block.reversed_inverse);
    }
    std::vector<Word> block_values(size_.rows);
    nmod_poly_evaluate_nmod_vec_fast(block_values.data(), composed, block.xs.data(), size_.rows);
    return block_values;
  }

  Word value_at(const Table& points, size_t row) const {
    Word point[2];
    points.cells.load(point, 2 * row, 2);
    Word sum = 0;
    for (slong j = size_.columns; j-- > 0;) {
      sum = nmod_add(nmod_mul(sum, point[1], modulus_), nmod_poly_evaluate_nmod(column(j), point[0]), modulus_);
    }
    return sum;
  }

  nmod_t modulus_;
  Rectangle size_;
  slong steps_;
  PolynomialMatrix coefficients_;
};

Estimate estimate_rows(const Shape& shape, const Settings& /*settings*/) {
  if (!is_word_box(shape) || shape.variables() > 2) {
    return refuse("it takes one dense polynomial in one or two variables modulo a prime below 2^64");
  }
  const Rectangle size(*shape.supports[0]);
  return batched_estimate(shape, size.columns, 4e-8 / std::sqrt(size.columns));
}

Estimate estimate_compose(const Shape& shape, const Settings& /*settings*/) {
  if (!is_word_bivariate(shape)) return refuse_all_but_word_bivariate();
  const Rectangle size(*shape.supports[0]);
  if (shape.ring.characteristic[0] < static_cast<Word>(size.rows)) return refuse("the field is smaller than a block");
  return batched_estimate(shape, size.rows * blocks_per_batch(size), 8e-8 / size.rows);
}

}  // namespace

Algorithm flint_rows() { return recipe<estimate_rows, prepare_as<Rows>>("flint-rows"); }
Algorithm flint_compose() { return recipe<estimate_compose, prepare_as<Compose>>("flint-compose"); }

}  // namespace mpeval::bench

#include "algorithms/bggku/extension.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/rings/integers.hpp"
#include "algebra/rings/primes.hpp"
#include "algorithms/bggku/tower.hpp"
#include "core/checkpoint.hpp"
#include "core/ntl_lock.hpp"
#include "core/phases.hpp"

namespace mpeval::bggku {
namespace {

using namespace multimodular;

/// Column j e + v is digit v of column j, as an element of `wide`.
Table split_digits(const Table& table, const RingSpec& ring, const RingSpec& wide) {
  Table result(wide, table.rows, table.columns * ring.degree());
  std::vector<NTL::ZZ> digits;
  std::vector<Word> words(wide.width());
  for (size_t i = 0; i < table.cells.size(); ++i) {
    checkpoint(ring.degree() * term_work);
    lift(digits, ring, table.cells, i);
    for (size_t v = 0; v < digits.size(); ++v) {
      to_words(words, digits[v]);
      result.cells.store(words.data(), i * digits.size() + v);
    }
  }
  return result;
}

class ByExpansions final : public Stage {
 public:
  ByExpansions(const Box& f, const ExpansionSizes& sizes, std::uint64_t depth, const Context& context)
      : ring_(f.ring),
        wide_{sizes.base_to(f.extent.variables())},
        ring_arithmetic_(make_arithmetic(ring_, context.settings.isa)),
        arithmetic_(context.arithmetic(wide_)),
        threads_(context.settings.threads),
        m_(f.extent.variables()),
        polynomials_(f.polynomials()),
        nodes_(sizes.nodes),
        width_(wide_.width()),
        integers_(nodes_ * width_),
        sum_(f.extent.degrees, m_),
        derivatives_(by_derivatives(
            hasse_derivatives({wide_, f.extent, split_digits(f.coefficients, ring_, wide_)}, m_, context),
            {sizes.base_to(1), sizes.order}, depth, context)) {
    for (size_t j = 0; j < nodes_; ++j) integers_[j * width_] = j;
    const Phase phase("interpolation");
    inverses_ = integers_;
    for (size_t j = 1; j < nodes_; ++j) arithmetic_->invert(&inverses_[j * width_], node(j));
  }

  Table evaluate(const Table& points, Counts& counts) const override {
    counts.add_step("interpolation", nodes_ > 1);
    const Table digits = split_digits(points, ring_, wide_);
    const Table derivatives = derivatives_->evaluate(at_nodes(digits), counts);
    Table values(ring_, points.rows, polynomials_);
    for_batches(points.rows, ExpansionSizes::lanes, threads_, [&]() -> BatchWork {
      return [&](size_t first, size_t n) {
        std::vector<Word> elements(n * ring_.width());
        for (size_t column = 0; column < polynomials_; ++column) {
          const std::vector<Word> lifted = interpolate(expansions(digits, derivatives, column, first, n), n);
          project(elements.data(), ring_, *ring_arithmetic_, n, nodes_ * m_, [&](size_t i, size_t t) {
            return to_integer({&lifted[(t * n + i) * width_], width_});
          });
          values.store_column(elements.data(), column, first, n);
        }
      };
    });
    return values;
  }

 private:
  const Word* node(size_t j) const { return &integers_[j * width_]; }

  /// Multiplies a series in Z, of `terms` rows of n elements, by j + Z.
  void times_z(Word* series, size_t terms, size_t j, size_t n) const {
    for (size_t t = terms; t-- > 0;) {
      Word* row = series + t * n * width_;
      arithmetic_->multiply_add(row, row, single(node(j)),
                                t == 0 ? single(arithmetic_->zero()) : each(row - n * width_), n);
    }
  }

  /// The first terms of the coordinates a(j + Z) of n points: that of Z^t in variable v is in row t m + v.
  std::vector<Word> shifted(const Table& digits, size_t j, size_t terms, size_t first, size_t n) const {
    const Phase phase("curves");
    const size_t e = ring_.degree();
    std::vector<Word> series(terms * m_ * n * width_);
    std::vector<Word> digit(m_ * n * width_);
    for (size_t power = e; power-- > 0;) {
      for (size_t v = 0; v < m_; ++v) digits.load_column(&digit[v * n * width_], v * e + power, first, n);
      times_z(series.data(), terms, j, m_ * n);
      arithmetic_->add(series.data(), series.data(), digit.data(), m_ * n);
    }
    return series;
  }

  /// Row j points + i is point i at z = j.
  Table at_nodes(const Table& digits) const {
    Table result(wide_, nodes_ * digits.rows, m_);
    for_batches(digits.rows, ExpansionSizes::lanes, threads_, [&]() -> BatchWork {
      return [&](size_t first, size_t n) {
        for (size_t j = 0; j < nodes_; ++j) {
          const std::vector<Word> rows = shifted(digits, j, 1, first, n);
          for (size_t v = 0; v < m_; ++v) result.store_column(&rows[v * n * width_], v, j * digits.rows + first, n);
        }
      };
    });
    return result;
  }

  /// Step 7. Row j m + t is the coefficient of Z^t in one polynomial's lifted value at z = j + Z.
  std::vector<Word> expansions(const Table& digits, const Table& derivatives, size_t column, size_t first,
                               size_t n) const {
    const Phase phase("restrictions");
    const size_t e = ring_.degree();
    const size_t row = n * width_;
    std::vector<Word> result(nodes_ * m_ * row);
    std::vector<Word> rows(sum_.size() * row);
    std::vector<Word> series(m_ * m_ * row);
    for (size_t j = 0; j < nodes_; ++j) {
      const std::vector<Word> offsets = shifted(digits, j, m_, first, n);
      Word* total = &result[j * m_ * row];
      for (size_t power = e; power-- > 0;) {
        for (size_t k = 0; k < sum_.size(); ++k) {
          derivatives.load_column(&rows[k * row], (k * polynomials_ + column) * e + power, j * digits.rows + first, n);
        }
        sum_.expand(*arithmetic_, series.data(), rows.data(), 1, offsets.data(), n);
        times_z(total, m_, j, n);
        arithmetic_->add(total, total, series.data(), m_ * n);
      }
    }
    return result;
  }

  /// Step 8, by divided differences at the nodes, each taken m times. Row t of the result belongs to z^t.
  std::vector<Word> interpolate(const std::vector<Word>& expanded, size_t n) const {
    const Phase phase("interpolation");
    const size_t size = nodes_ * m_;
    const size_t row = n * width_;
    std::vector<Word> result(size * row);
    for (size_t level = 0; level < size; ++level) {
      for (size_t i = size; i-- > level;) {
        Word* entry = &result[i * row];
        const size_t distance = i / m_ - (i - level) / m_;
        if (distance == 0) {
          std::copy_n(&expanded[(i / m_ * m_ + level) * row], row, entry);
        } else {
          arithmetic_->subtract(entry, entry, entry - row, n);
          arithmetic_->scale(entry, entry, &inverses_[distance * width_], n);
        }
      }
    }
    std::vector<Word> negated(width_);
    for (size_t level = size - 1; level-- > 0;) {
      arithmetic_->negate(negated.data(), node(level / m_), 1);
      for (Word* entry = &result[level * row]; entry != &result[(size - 1) * row]; entry += row) {
        arithmetic_->multiply_add(entry, entry + row, single(negated.data()), each(entry), n);
      }
    }
    return result;
  }

  RingSpec ring_;
  /// Z/base^m.
  RingSpec wide_;
  SharedArithmetic ring_arithmetic_;
  SharedArithmetic arithmetic_;
  unsigned threads_;
  size_t m_;
  size_t polynomials_;
  size_t nodes_;
  size_t width_;
  /// 0, 1, 2, ... and, but for the first, their inverses.
  std::vector<Word> integers_;
  std::vector<Word> inverses_;
  TaylorSum sum_;
  OwnedStage derivatives_;
};

}  // namespace

ExpansionSizes::ExpansionSizes(const RingSpec& ring, const Extent& extent)
    : values(ring, extent), nodes(std::ceil(values.length / extent.variables())), prime(nodes) {
  while (prime < 0x1p31 && !is_small_prime(prime)) ++prime;
  exponent = std::floor(values.bits * (1 + 1e-9) / extent.variables() / std::log2(prime)) + 1;
  const double coordinate_bits = residue_bits(ring.characteristic) + std::log2(ring.degree()) +
                                 (ring.degree() - 1) * std::log2(std::max(1.0, nodes - 1));
  order = coordinate_bits * (1 + 1e-9) < base_bits() ? 1 : extent.variables();
}

std::vector<Word> ExpansionSizes::base_to(size_t power) const {
  const NtlLock lock;
  return to_words(NTL::power(NTL::ZZ(static_cast<long>(prime)), static_cast<long>(exponent * power)));
}

OwnedStage by_expansions(const Box& f, const ExpansionSizes& sizes, std::uint64_t depth, const Context& context) {
  return std::make_unique<ByExpansions>(f, sizes, depth, context);
}

}  // namespace mpeval::bggku

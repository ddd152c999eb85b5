#include "algorithms/amortized/tree.hpp"

#include <algorithm>
#include <array>

#include "core/phases.hpp"
#include "system/parallel.hpp"

namespace mpeval::amortized {
namespace {

/// A leaf tabulates its powers for so many points at a time.
constexpr size_t leaf_batch = 64;

}  // namespace

void Sizes::add(const Sizes& other) {
  remainder_terms += other.remainder_terms;
  largest_remainder = std::max(largest_remainder, other.largest_remainder);
  divisions += other.divisions;
}

Tree::Tree(const SharedArithmetic& field, PointRange points, const Scope& scope, std::uint64_t levels, unsigned threads)
    : field_(*field), points_(points), halves_(levels == 1 || points.count == 1 ? 0 : 2) {
  const size_t half = ceil_divide(points.count, 2);
  const std::array parts{PointRange{points.table, points.first, half},
                         PointRange{points.table, points.first + half, points.count - half}};
  // The basis is about as much work as both halves.
  run_parallel(std::min(threads, 2U), 1 + halves_.size(), [&](Tasks& tasks) {
    while (const auto task = tasks.next()) {
      if (*task == 0) {
        basis_ = HeterogeneousBasis(field, points, scope);
      } else {
        halves_[*task - 1] =
            std::make_unique<Tree>(field, parts.at(*task - 1), scope, levels - 1, std::max(threads, 2U) - 1);
      }
    }
  });
}

size_t Tree::members() const {
  size_t count = basis_.size();
  for (const auto& half : halves_) count += half->members();
  return count;
}

Sizes Tree::evaluate(Word* values, const NumberedTerms& polynomial, Reducer& reducer, unsigned threads) const {
  const Reduction reduction = reducer.reduce(polynomial, basis_);
  const NumberedTerms& remainder = reduction.remainder;
  if (halves_.empty()) evaluate_directly(values, remainder, reducer.dictionary());

  std::array<Sizes, 2> below;
  const auto descend = [&](size_t i, Reducer& own) {
    Word* out = values + (halves_[i]->points().first - points().first) * field_.width();
    below.at(i) = halves_[i]->evaluate(out, remainder, own, (threads + 1 - i) / 2);
  };
  if (threads <= 1 || halves_.empty()) {
    for (size_t i = 0; i < halves_.size(); ++i) descend(i, reducer);
  } else {
    Reducer other = reducer.fork();
    run_parallel(2, 2, [&](Tasks& tasks) {
      while (const auto i = tasks.next()) descend(*i, *i == 0 ? reducer : other);
    });
  }
  Sizes sizes{remainder.monomials.size(), remainder.monomials.size(), reduction.divisions};
  for (const Sizes& half : below) sizes.add(half);
  return sizes;
}

void Tree::evaluate_directly(Word* values, const NumberedTerms& polynomial, const Dictionary& dictionary) const {
  const Phase phase("leaves");
  const size_t width = field_.width();
  std::fill_n(values, points().count * width, 0);
  for (size_t first = 0; first < points().count; first += leaf_batch) {
    const PointRange batch{points().table, points().first + first, std::min(leaf_batch, points().count - first)};
    const size_t row = batch.count * width;
    // For each variable, a row per exponent from 1 on.
    std::vector<std::vector<Word>> powers(batch.table->columns);
    const auto tabulated = [&](Power power) {
      std::vector<Word>& rows = powers[power.variable];
      if (rows.empty()) rows = batch.coordinates(power.variable);
      for (size_t end = rows.size(); end < power.exponent * row; end += row) {
        rows.resize(end + row);
        field_.multiply(&rows[end], &rows[end - row], rows.data(), batch.count);
      }
      return &rows[(power.exponent - 1) * row];
    };
    std::vector<Word> ones(row);
    std::vector<Word> product(row);
    field_.fill(ones.data(), field_.one(), batch.count);
    Word* sums = values + first * width;
    for (size_t term = 0; term < polynomial.monomials.size(); ++term) {
      const Monomial monomial = dictionary.monomial(polynomial.monomials[term]);
      const Word* value = monomial.empty() ? ones.data() : tabulated(monomial[0]);
      for (size_t i = 1; i < monomial.size(); ++i, value = product.data()) {
        field_.multiply(product.data(), value, tabulated(monomial[i]), batch.count);
      }
      field_.multiply_add(sums, value, single(&polynomial.coefficients[term * width]), each(sums), batch.count);
    }
  }
}

}  // namespace mpeval::amortized

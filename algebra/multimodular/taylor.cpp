#include "algebra/multimodular/taylor.hpp"

#include <algorithm>
#include <numeric>

#include "core/checkpoint.hpp"
#include "core/phases.hpp"

namespace mpeval::multimodular {

TaylorSum::TaylorSum(const std::vector<std::uint64_t>& degrees, size_t bound)
    : variables_(degrees.size()), bound_(bound) {
  // Lexicographic order is the tree's preorder, so a parent is the latest node one level up.
  std::vector<size_t> latest(bound);
  for (const Order& order : derivative_orders(degrees, bound)) {
    const size_t level = std::accumulate(order.begin(), order.end(), size_t{0});
    size_t variable = variables_ - 1;
    while (variable > 0 && order[variable] == 0) --variable;
    latest[level] = nodes_.size();
    nodes_.push_back({level == 0 ? 0 : latest[level - 1], variable, level});
  }
}

void TaylorSum::evaluate(const Arithmetic& ring, Word* derivatives, size_t stride, const Word* offsets,
                         size_t n) const {
  const size_t row = n * ring.width();
  for (size_t i = nodes_.size() - 1; i > 0; --i) {
    Word* parent = derivatives + nodes_[i].parent * stride * row;
    ring.multiply_add(parent, derivatives + i * stride * row, each(offsets + nodes_[i].variable * row), each(parent),
                      n);
  }
}

/// A node's series starts with its derivative, and needs bound - level terms. Its children add up the later ones in
/// the rows of its level.
void TaylorSum::expand(const Arithmetic& ring, Word* out, const Word* derivatives, size_t stride, const Word* offsets,
                       size_t n) const {
  const size_t row = n * ring.width();
  const auto term = [&](size_t level, size_t t) { return out + (level * bound_ + t) * row; };
  std::vector<char> has_children(bound_);
  for (size_t i = nodes_.size() - 1; i > 0; --i) {
    const size_t level = nodes_[i].level;
    const auto offset = [&](size_t t) { return offsets + (t * variables_ + nodes_[i].variable) * row; };
    for (size_t t = 1; t <= bound_ - level; ++t) {
      Word* sum = term(level - 1, t);
      const Operand so_far = has_children[level - 1] != 0 ? each(sum) : single(ring.zero());
      ring.multiply_add(sum, offset(t), each(derivatives + i * stride * row), so_far, n);
      if (has_children[level] == 0) continue;
      for (size_t j = 1; j < t; ++j) ring.multiply_add(sum, offset(t - j), each(term(level, j)), each(sum), n);
    }
    has_children[level] = 0;
    has_children[level - 1] = 1;
  }
  std::copy_n(derivatives, row, out);
  if (has_children[0] == 0) std::fill_n(out + row, (bound_ - 1) * row, 0);
}

double TaylorSum::expansion_products(const std::vector<std::uint64_t>& degrees, size_t bound) {
  // A node takes 1 + 2 + ... + (bound - level), of which the summand t is there if level <= bound - t.
  double products = 0;
  for (size_t t = 1; t < bound; ++t) products += t * (count_orders(degrees, bound - t + 1).back() - 1);
  return products;
}

Box hasse_derivatives(const Box& f, size_t bound, const Context& context) {
  const Phase phase("derivatives");
  const std::vector<std::uint64_t>& degrees = f.extent.degrees;
  const std::vector<Order> orders = derivative_orders(degrees, bound);
  const std::vector<size_t> strides = box_strides(degrees);
  const SharedArithmetic ring = context.arithmetic(f.ring);
  const size_t width = ring->width();
  const size_t length = std::ranges::max(degrees) + 1;
  const ElementList binomials = hasse_matrix(*ring, {ring->one(), ring->one() + width}, length, bound);

  const size_t lanes = f.polynomials();
  Box result{f.ring, f.extent, Table(f.ring, f.coefficients.rows, orders.size() * lanes)};
  std::vector<Word> row(lanes * width);
  for (size_t cell = 0; cell < f.coefficients.rows; ++cell) {
    checkpoint(orders.size() * row.size());
    const auto exponent = [&](size_t v, const Order& k) { return cell / strides[v] % (degrees[v] + 1) + k[v]; };
    for (size_t i = 0; i < orders.size(); ++i) {
      const Order& k = orders[i];
      size_t source = cell;
      bool inside = true;
      for (size_t v = 0; v < k.size(); ++v) {
        source += k[v] * strides[v];
        inside = inside && (k[v] == 0 || exponent(v, k) <= degrees[v]);
      }
      std::ranges::fill(row, 0);
      if (inside) f.coefficients.cells.load(row.data(), source * lanes, lanes);
      for (size_t v = 0; inside && v < k.size(); ++v) {
        if (k[v] > 0) ring->scale(row.data(), row.data(), &binomials[(k[v] * length + exponent(v, k)) * width], lanes);
      }
      result.coefficients.cells.store(row.data(), (cell * orders.size() + i) * lanes, lanes);
    }
  }
  return result;
}

}  // namespace mpeval::multimodular

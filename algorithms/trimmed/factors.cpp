#include "algorithms/trimmed/factors.hpp"

#include <algorithm>
#include <bit>

#include "algebra/univariate/nodes.hpp"
#include "core/assert.hpp"

namespace mpeval::trimmed {
namespace {

size_t count_of(const Arithmetic& ring, const ElementList& elements) { return elements.size() / ring.width(); }

/// The polynomial 1, with a coefficient per node.
ElementList unit_column(const Arithmetic& ring, const ElementList& nodes) {
  ElementList column(nodes.size());
  ring.fill(column.data(), ring.one(), 1);
  return column;
}

/// The matrix whose column j + 1 is next(column j, z_j).
template <class Next>
ElementList by_columns(const Arithmetic& ring, const ElementList& nodes, size_t columns, ElementList column,
                       Next next) {
  const size_t width = ring.width();
  const size_t count = count_of(ring, nodes);
  ElementList cells(columns * nodes.size());
  for (size_t j = 0; j < columns; ++j) {
    copy_rows(&cells[j * width], columns * width, column.data(), width, count, width);
    if (j + 1 < columns) column = next(column, &nodes[j * width]);
  }
  return cells;
}

/// Each element times z_i - z, for its own node z_i.
ElementList times_differences(const Arithmetic& ring, const ElementList& nodes, const ElementList& elements,
                              const Word* z) {
  const size_t count = count_of(ring, nodes);
  ElementList products(nodes.size());
  ring.fill(products.data(), z, count);
  ring.subtract(products.data(), nodes.data(), products.data(), count);
  ring.multiply(products.data(), products.data(), elements.data(), count);
  return products;
}

void add_shifted(const Arithmetic& ring, ElementList& sum, const ElementList& term) {
  Word* second = sum.data() + ring.width();
  ring.add(second, second, term.data(), count_of(ring, sum) - 1);
}

ElementList upper(const SharedArithmetic& ring, const ElementList& nodes, size_t columns) {
  return by_columns(*ring, nodes, columns, unit_column(*ring, nodes),
                    [&](const ElementList& column, const Word* /*z*/) { return times_x(*ring, nodes, column); });
}

ElementList lower(const SharedArithmetic& ring, const ElementList& nodes, size_t columns) {
  ElementList ones(nodes.size());
  ring->fill(ones.data(), ring->one(), count_of(*ring, nodes));
  return by_columns(*ring, nodes, columns, ones, [&](const ElementList& column, const Word* z) {
    return times_differences(*ring, nodes, column, z);
  });
}

ElementList upper_inverse(const SharedArithmetic& ring, const ElementList& nodes, size_t columns) {
  return by_columns(*ring, nodes, columns, unit_column(*ring, nodes), [&](const ElementList& column, const Word* z) {
    ElementList next(nodes.size());
    ring->scale(next.data(), column.data(), z, count_of(*ring, nodes));
    ring->negate(next.data(), next.data(), count_of(*ring, nodes));
    add_shifted(*ring, next, column);
    return next;
  });
}

/// Entry (j, i) is 1 over the product of the z_i - z_k for k <= j, k != i. So one inversion gives the last row, and
/// products the others.
ElementList lower_inverse(const SharedArithmetic& ring, const ElementList& nodes) {
  const size_t count = count_of(*ring, nodes);
  ElementList row = node_differences(ring, nodes);
  ring->invert_all(row.data(), count);
  ElementList cells(count * nodes.size());
  for (size_t j = count; j-- > 0;) {
    std::ranges::copy(row, &cells[j * nodes.size()]);
    if (j > 0) row = times_differences(*ring, nodes, row, &nodes[j * ring->width()]);
  }
  return cells;
}

}  // namespace

/// x N_j = z_j N_j + N_(j+1).
ElementList times_x(const Arithmetic& ring, const ElementList& nodes, const ElementList& newton) {
  ElementList product(nodes.size());
  ring.multiply(product.data(), newton.data(), nodes.data(), count_of(ring, nodes));
  add_shifted(ring, product, newton);
  return product;
}

ElementList newton_power(const Arithmetic& ring, const ElementList& nodes, std::uint64_t exponent) {
  const size_t count = count_of(ring, nodes);
  ElementList power = unit_column(ring, nodes);
  for (size_t bit = std::bit_width(exponent); bit-- > 0;) {
    // The square, by Horner's rule in the Newton basis.
    ElementList square(nodes.size());
    for (size_t j = count; j-- > 0;) {
      ElementList next = times_differences(ring, nodes, square, &nodes[j * ring.width()]);
      add_shifted(ring, next, square);
      ring.multiply_add(square.data(), power.data(), single(&power[j * ring.width()]), each(next.data()), count);
    }
    power = (exponent >> bit & 1) != 0 ? times_x(ring, nodes, square) : square;
  }
  return power;
}

ElementList matrix_of(const SharedArithmetic& ring, Factor factor, const ElementList& nodes, size_t columns) {
  if (factor == Factor::upper) return upper(ring, nodes, columns);
  if (factor == Factor::lower) return lower(ring, nodes, columns);
  if (factor == Factor::upper_inverse) return upper_inverse(ring, nodes, columns);
  MPEVAL_ASSERT(columns == count_of(*ring, nodes));
  return lower_inverse(ring, nodes);
}

}  // namespace mpeval::trimmed

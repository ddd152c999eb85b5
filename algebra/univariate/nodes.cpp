#include "algebra/univariate/nodes.hpp"

#include <algorithm>

#include "algebra/univariate/element_index.hpp"
#include "algebra/univariate/tree_maps.hpp"
#include "core/assert.hpp"
#include "core/checkpoint.hpp"

namespace mpeval {

ElementList first_elements(const Arithmetic& ring, size_t count) {
  MPEVAL_ASSERT(count <= ring.size());
  ElementList elements(count * ring.width());
  for (size_t i = 0; i < count; ++i) ring.element_at(&elements[i * ring.width()], i);
  return elements;
}

ElementList geometric_sequence(const Arithmetic& ring, const Word* first, const Word* ratio, size_t n) {
  MPEVAL_ASSERT(n >= 1);
  ElementList terms(n * ring.width());
  ElementList step(ratio, ratio + ring.width());
  ring.fill(terms.data(), first, 1);
  for (size_t known = 1; known < n; known *= 2) {
    ring.scale(&terms[known * ring.width()], terms.data(), step.data(), std::min(known, n - known));
    ring.multiply(step.data(), step.data(), step.data(), 1);
  }
  return terms;
}

ElementList vanishing_polynomial(const Arithmetic& ring, const ElementList& nodes, size_t multiplicity) {
  const size_t width = ring.width();
  ElementList product(nodes.size() * multiplicity + width);
  ElementList scaled(product.size());
  ring.fill(product.data(), ring.one(), 1);
  for (size_t length = 1; length * width < product.size(); ++length) {
    ring.scale(scaled.data(), product.data(), &nodes[(length - 1) / multiplicity * width], length);
    ring.subtract(&product[width], &product[width], scaled.data(), length);
  }
  return product;
}

ElementList node_differences(const SharedArithmetic& ring, const ElementList& nodes) {
  const size_t width = ring->width();
  const size_t count = nodes.size() / width;
  if (std::optional<ElementList> products = tree_differences(ring, nodes, 2 * count * ring->multiply_seconds(count))) {
    return std::move(*products);
  }
  ElementList products(nodes.size());
  ElementList differences(nodes.size());
  ring->fill(products.data(), ring->one(), count);
  for (size_t i = 0; i < count; ++i) {
    ring->fill(differences.data(), &nodes[i * width], count);
    ring->subtract(differences.data(), nodes.data(), differences.data(), count);
    ring->fill(&differences[i * width], ring->one(), 1);
    ring->multiply(products.data(), products.data(), differences.data(), count);
  }
  return products;
}

std::optional<std::pair<size_t, size_t>> find_clash(const SharedArithmetic& ring, const ElementList& nodes) {
  const size_t width = ring->width();
  const size_t count = nodes.size() / width;
  ElementIndex seen(width);
  for (size_t i = 0; i < count; ++i) {
    checkpoint(term_work);
    if (const size_t first = seen.insert(&nodes[i * width]); first != i) return {{first, i}};
  }
  if (ring->is_field()) return std::nullopt;
  // A product is a unit just if all its factors are.
  const ElementList products = node_differences(ring, nodes);
  if (ElementList copy = products; ring->invert_all(copy.data(), count)) return std::nullopt;
  ElementList element(width);
  size_t first = 0;
  while (ring->invert(element.data(), &products[first * width])) ++first;
  for (size_t second = first + 1;; ++second) {
    ring->subtract(element.data(), &nodes[second * width], &nodes[first * width], 1);
    if (!ring->invert(element.data(), element.data())) return {{first, second}};
  }
}

}  // namespace mpeval

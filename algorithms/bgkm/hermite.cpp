#include "algorithms/bgkm/hermite.hpp"

#include <algorithm>
#include <stdexcept>

#include "algebra/univariate/nodes.hpp"

namespace mpeval {
namespace {

/// The first `orders` coefficients of p(node + z), a row each, where p has its leading coefficient first.
ElementList expand_at(const Arithmetic& ring, const ElementList& p, const ElementList& nodes, size_t orders) {
  const size_t count = nodes.size() / ring.width();
  ElementList series(orders * nodes.size());
  for (size_t j = 0; j < p.size(); j += ring.width()) {
    for (size_t k = orders; k-- > 0;) {
      Word* row = &series[k * nodes.size()];
      ring.multiply_add(row, row, each(nodes.data()), k == 0 ? single(&p[j]) : each(row - nodes.size()), count);
    }
  }
  return series;
}

}  // namespace

// Let Z vanish to order m at the nodes, and let Q(x) be the form's value at (Z(t) - Z(x)) / (t - x). By partial
// fractions, the weight of order k at a node is the coefficient of z^(m - 1 - k) in z^m Q(node + z) / Z(node + z).
ElementList hermite_weights(const Arithmetic& ring, const ElementList& nodes, size_t multiplicity,
                            const ElementList& moments) {
  const size_t width = ring.width();
  const size_t row = nodes.size();
  const size_t count = row / width;
  const size_t conditions = count * multiplicity;
  const ElementList vanishing = vanishing_polynomial(ring, nodes, multiplicity);
  ElementList divisor = expand_at(ring, vanishing, nodes, 2 * multiplicity);
  divisor.erase(divisor.begin(), divisor.begin() + multiplicity * row);
  if (!ring.invert_all(divisor.data(), count)) throw std::invalid_argument("Hermite nodes must differ by units");
  ring.negate(divisor.data() + row, divisor.data() + row, conditions - count);

  ElementList weights(moments.size());
  for (size_t form = 0; form < moments.size(); form += conditions * width) {
    ElementList q(conditions * width);
    for (size_t j = 0; j < conditions; ++j)
      ring.multiply_add(&q[j * width], &moments[form], single(&vanishing[j * width]), each(&q[j * width]),
                        conditions - j);
    ElementList series = expand_at(ring, q, nodes, multiplicity);
    for (size_t k = 0; k < multiplicity; ++k) {
      Word* term = &series[k * row];
      for (size_t j = 1; j <= k; ++j)
        ring.multiply_add(term, term - j * row, each(&divisor[j * row]), each(term), count);
      ring.multiply(term, term, divisor.data(), count);
      std::copy_n(term, row, &weights[form + (multiplicity - 1 - k) * row]);
    }
  }
  return weights;
}

}  // namespace mpeval

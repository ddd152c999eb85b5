#pragma once

#include <optional>

#include "algebra/univariate/axis_map.hpp"
#include "algebra/univariate/element_index.hpp"

namespace mpeval {

/// Nodes that are the c w^k, each once, for a root of unity w; and perhaps 0.
struct Coset {
  static constexpr size_t none = ~size_t{0};

  /// Of w, at least 2.
  size_t order;
  /// c, c^order and its inverse.
  ElementList shift;
  ElementList power;
  ElementList inverse_power;
  /// The powers of w, numbered by their exponents.
  ElementIndex roots;
  /// Each node's k, and the number of the node 0.
  std::vector<size_t> exponents;
  size_t zero = none;
};

/// None unless the ring is a field and the nodes are such a coset.
std::optional<Coset> find_coset(const Arithmetic& ring, const ElementList& nodes);

}  // namespace mpeval

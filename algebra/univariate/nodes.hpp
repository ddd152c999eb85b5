#pragma once

#include <optional>
#include <utility>

#include "algebra/univariate/axis_map.hpp"

// Lists of nodes in one variable.
namespace mpeval {

/// In packed order. The ring must have so many.
ElementList first_elements(const Arithmetic& ring, size_t count);

/// first, first ratio, first ratio^2, ...: n elements, and at least one.
ElementList geometric_sequence(const Arithmetic& ring, const Word* first, const Word* ratio, size_t n);

/// The product of the (t - node)^multiplicity, leading coefficient first.
ElementList vanishing_polynomial(const Arithmetic& ring, const ElementList& nodes, size_t multiplicity = 1);

/// For each node, the product of its differences from the others.
ElementList node_differences(const SharedArithmetic& ring, const ElementList& nodes);

/// The numbers of two nodes that do not differ by a unit, the smaller first, if there are any.
std::optional<std::pair<size_t, size_t>> find_clash(const SharedArithmetic& ring, const ElementList& nodes);

}  // namespace mpeval

#pragma once

#include <functional>

#include "core/algorithm.hpp"

// The paper's Corollary 2.4.
namespace mpeval::bgkm {

inline constexpr double most_composition_nodes = 0x1p32;

/// Where so many nodes are taken from: the ring itself, or the least extension of a field that has too few.
RingSpec node_ring(const RingSpec& ring, double nodes, Isa isa);

/// Gives the values at points, and what it chose.
using Evaluate = std::function<Table(const Table& points, Details& details)>;

/// As compose_modulo(), by evaluation and interpolation. A field with too few nodes is extended. `plan` says how some
/// polynomials are evaluated at so many points, or throws. Throws LimitError if the nodes do not differ by units.
std::vector<Terms> compose_by_evaluation(const Polynomials& outer, const std::vector<Terms>& inner,
                                         const std::vector<Word>& tail,
                                         const std::function<Evaluate(const Polynomials&, size_t)>& plan,
                                         const Settings& settings, Details& details);

}  // namespace mpeval::bgkm

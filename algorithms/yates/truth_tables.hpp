#pragma once

#include "core/algorithm.hpp"

// Yates's algorithm on packed bits. The tables have a row per point or monomial, and a column per polynomial.
namespace mpeval::yates {

/// Whether the ring is GF(2) and each variable's nodes are 0, 1.
bool is_boolean_cube(const RingSpec& ring, const GridSpec& grid);

Table truth_tables(const Polynomials& polynomials, const Settings& settings);

Table normal_forms(const Table& values, size_t variables, const Settings& settings);

}  // namespace mpeval::yates

#pragma once

#include "core/polynomials.hpp"

// Between polynomials on one support and a table with a row per monomial and a column per polynomial.
namespace mpeval {

Table side_by_side(const Polynomials& polynomials);

Polynomials polynomials_of(const RingSpec& ring, const std::shared_ptr<const Support>& support, Table table);

/// The columns with these numbers, in this order.
Table select_columns(const Table& table, const std::vector<size_t>& columns);

Table copy_of(const Table& table);

}  // namespace mpeval

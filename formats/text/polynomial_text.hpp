#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "algebra/expansion/sparse_sum.hpp"
#include "core/polynomials.hpp"
#include "formats/context.hpp"
#include "formats/text/scope.hpp"

namespace mpeval {

/// The polynomials of a text, before their variables are given an order.
struct ParsedPolynomials {
  std::vector<SparseSum> members;
  /// By the numbers that the members use.
  std::vector<std::string> names;
  /// The numbers of the variables that occur: as declared, or else in natural order.
  std::vector<size_t> used;

  std::vector<std::string> names_of(const std::vector<size_t>& numbers) const;
  void sort_naturally(std::vector<size_t>& numbers) const;
  /// Variable i of the result is `order[i]`, which must include all that are used. With none, it has one variable.
  Polynomials arrange(const RingSpec& ring, const std::vector<size_t>& order) const;
};

/// Reads one or more polynomials. Without a declaration, names that may be products are refused.
/// With `separated`, a line end never divides two polynomials, even if the text has no separator.
ParsedPolynomials parse_polynomials(std::string_view text, Place start, const Declaration* declared,
                                    const ReadContext& context, bool separated = false);

}  // namespace mpeval

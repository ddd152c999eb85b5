#pragma once

#include "cli/parameters.hpp"

namespace mpeval::cli {

/// Polynomials described by their size.
struct ShapeOptions {
  std::optional<std::uint64_t> variables;
  std::optional<std::uint64_t> polynomials;
  RandomPolynomial given;

  Parameter variables_option();
  /// --variables, --degree, --total-degree, --terms and --polynomials.
  void add_to(Command& command);

  /// `names` is the number of declared variables, or 0.
  size_t variable_count(size_t names) const;
  RandomPolynomial shape(size_t names) const;
};

}  // namespace mpeval::cli

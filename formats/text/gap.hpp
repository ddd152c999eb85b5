#pragma once

#include <optional>

#include "algebra/rings/element_codec.hpp"
#include "formats/text/lexer.hpp"
#include "formats/text/scope.hpp"

namespace mpeval {

struct GapGenerator {
  Element value;
  /// Whether it has the form Z(2,20), in which GAP prints the fields of more than 2^16 elements.
  bool is_large;
};

/// Reads GAP's generator of a finite field, if one is next: Z(7), Z(9), Z(3^2) or Z(3,2). It is a root of Conway's
/// polynomial, so InputError is thrown unless the ring has that field in Conway's form.
std::optional<GapGenerator> take_gap_generator(Lexer& lexer, const Scope& scope, const ElementCodec& codec);

}  // namespace mpeval

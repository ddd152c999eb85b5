#pragma once

#include <string>
#include <vector>

#include "algebra/rings/element_codec.hpp"
#include "core/polynomials.hpp"
#include "system/output.hpp"

namespace mpeval {

/// A line of comma-separated elements per row, under the header if there is one.
void write_table(const Sink& sink, const Table& table, const std::vector<std::string>& header,
                 const ElementCodec& codec, Elements elements);

/// A polynomial a line, such as 5 + y + (a+1)*x^2*y, with its terms in the support's order. `names` has one per
/// variable.
void write_polynomials(const Sink& sink, const Polynomials& polynomials, const std::vector<std::string>& names,
                       const ElementCodec& codec, Elements elements);

}  // namespace mpeval

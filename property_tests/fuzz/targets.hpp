#pragma once

#include <string_view>

// A target feeds any bytes to one parser. The parser may refuse them with an Error. What it accepts must come back the
// same after being written and read again, or the target throws std::logic_error. Where a ring is needed, the first
// byte chooses it, and how its elements are written.
namespace mpeval::fuzz {

void ring(std::string_view bytes);
void polynomial(std::string_view bytes);
/// Tables and bracketed lists.
void points(std::string_view bytes);
/// The same, which must give the same rows however the text is cut into steps.
void window(std::string_view bytes);
/// The lines of a grid's nodes.
void nodes(std::string_view bytes);
/// The bytes are a header's dictionary, a line end, and the items.
void npy(std::string_view bytes);
/// A polynomial's file, a form feed, and the points' file.
void problem(std::string_view bytes);

}  // namespace mpeval::fuzz

#pragma once

#include <NTL/ZZ.h>

#include <string_view>

#include "formats/context.hpp"
#include "formats/text/lexer.hpp"

namespace mpeval {

/// Reads a text of 1 to 19 digits, which always fits in a word, or returns false.
inline bool read_small_number(std::string_view text, Word& value) {
  value = 0;
  for (const char c : text) {
    const auto digit = static_cast<unsigned char>(c - '0');
    if (digit > 9) return false;
    value = value * 10 + digit;
  }
  return !text.empty() && text.size() <= 19;
}

/// The element that a number token stands for: decimal, hexadecimal, or a float that is exactly an integer.
void read_number(Word* out, std::string_view token, const ElementCodec& codec, Elements elements, Place place);

/// Reads an integer expression such as 2^64-2^32+1, up to the first token that cannot continue it.
NTL::ZZ read_integer(Lexer& lexer);

/// Reads what follows ^, or a superscript: a signed number, or an integer expression in brackets.
NTL::ZZ read_exponent(Lexer& lexer);

}  // namespace mpeval

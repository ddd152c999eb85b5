#include "formats/characters.hpp"

#include <algorithm>
#include <bit>

namespace mpeval {

Character first_character(std::string_view text) {
  constexpr Character invalid{invalid_character, 1};
  if (text.empty()) return invalid;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const size_t length = std::countl_one(lead);
  if (length < 2 || length > 4 || length > text.size()) return invalid;
  char32_t code = lead & (0x7f >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xc0) != 0x80) return invalid;
    code = code << 6 | (text[i] & 0x3f);
  }
  const char32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return code < least ? invalid : Character{code, length};
}

bool is_letter(char32_t code) {
  if (code < 0x80) return is_ascii_letter(static_cast<char>(code));
  return (code >= 0xc0 && code <= 0x24f && code != U'×' && code != U'÷') || (code >= 0x391 && code <= 0x481);
}

bool is_unicode_space(char32_t code) {
  return code == 0xa0 || (code >= 0x2000 && code <= 0x200f) || code == 0x202f || code == 0x205f || code == 0x2060 ||
         code == 0x3000 || code == 0xfeff;
}

char superscript_value(char32_t code) {
  const size_t found = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻").find(code);
  return found == std::u32string_view::npos ? '\0' : "0123456789-"[found];
}

char subscript_value(char32_t code) {
  return static_cast<char>(code >= U'₀' && code <= U'₉' ? '0' + (code - U'₀') : 0);
}

bool is_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

std::string_view trim(std::string_view text) {
  while (!text.empty()) {
    const size_t last = text.size() - 1;
    if (is_blank(text[0])) {
      text.remove_prefix(1);
    } else if (is_blank(text[last])) {
      text.remove_suffix(1);
    } else if (!is_ascii(text[0]) && is_unicode_space(first_character(text).code)) {
      text.remove_prefix(first_character(text).length);
    } else if (!is_ascii(text[last]) && last >= 1 && is_unicode_space(first_character(text.substr(last - 1)).code)) {
      text.remove_suffix(2);
    } else if (!is_ascii(text[last]) && last >= 2 && first_character(text.substr(last - 2)).length == 3 &&
               is_unicode_space(first_character(text.substr(last - 2)).code)) {
      text.remove_suffix(3);
    } else {
      break;
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = is_ascii_letter(c) ? static_cast<char>(c | 0x20) : c;
  return lower;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

}  // namespace mpeval

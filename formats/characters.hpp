#pragma once

#include <string>
#include <string_view>

// Character classes that no locale changes. Text is UTF-8.
namespace mpeval {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_ascii_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_hex_digit(char c) { return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_opening(char c) { return c == '(' || c == '[' || c == '{'; }
constexpr bool is_closing(char c) { return c == ')' || c == ']' || c == '}'; }
constexpr char closing_of(char opening) { return static_cast<char>(opening == '(' ? ')' : opening + 2); }

/// The byte at `index`, and 0 past the end.
constexpr char byte_at(std::string_view text, size_t index) { return index < text.size() ? text[index] : '\0'; }

inline constexpr char32_t invalid_character = 0xffffffff;

struct Character {
  char32_t code;
  size_t length;
};

/// Decodes the start of a text. A byte that starts no character, or the end, is an invalid one of length 1.
Character first_character(std::string_view text);

/// Latin, Greek and Cyrillic letters.
bool is_letter(char32_t code);
/// No-break, thin and zero-width spaces, and their like.
bool is_unicode_space(char32_t code);
/// The ASCII digit or sign that a raised character shows, or 0.
char superscript_value(char32_t code);
/// The ASCII digit that a lowered character shows, or 0.
char subscript_value(char32_t code);

bool is_digits(std::string_view text);
/// Without ASCII or Unicode spaces at either end.
std::string_view trim(std::string_view text);
/// Changes ASCII letters only.
std::string lower_case(std::string_view text);
/// Removes the first line, with its end, from the text and returns it.
std::string_view take_line(std::string_view& text);

}  // namespace mpeval

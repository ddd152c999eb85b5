#pragma once

#include <string>
#include <vector>

#include "core/word.hpp"

namespace mpeval {

/// Describes Z/r, or its extension (Z/r)[a]/(m) by a monic m, and how an element is laid out in words.
///
/// An element is its degree() coefficients in [0, r), called digits, the constant one first. A digit takes
/// digit_words() words, least significant first. The exception is r = 2, where digit i is bit i.
struct RingSpec {
  /// r, least significant word first, without leading zeros.
  std::vector<Word> characteristic;
  /// The digits of m below its leading 1, digit_words() words each even for r = 2. Empty for Z/r.
  std::vector<Word> modulus;
  /// The name of a. Empty for Z/r.
  std::string generator;
  bool is_field = false;

  bool is_extension() const { return !modulus.empty(); }
  bool is_binary() const { return characteristic.size() == 1 && characteristic[0] == 2; }
  /// The degree of m, and 1 for Z/r.
  size_t degree() const { return is_extension() ? modulus.size() / digit_words() : 1; }
  /// The bit length of r - 1.
  size_t digit_bits() const;
  size_t digit_words() const { return (digit_bits() + 63) / 64; }
  /// Words per element.
  size_t width() const { return is_binary() ? (degree() + 63) / 64 : degree() * digit_words(); }
  /// The least of 1, 2, 4 and 8 bytes that holds any word of any element.
  size_t word_bytes() const;
  size_t element_bytes() const { return width() * word_bytes(); }

  /// The generator's name does not count.
  bool operator==(const RingSpec& other) const {
    return characteristic == other.characteristic && modulus == other.modulus;
  }
};

}  // namespace mpeval

#pragma once

#include <NTL/ZZ.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "algebra/rings/arithmetic.hpp"
#include "core/ring_spec.hpp"
#include "mpeval/notation.hpp"

namespace mpeval {

/// One element, in RingSpec's layout.
using Element = std::vector<Word>;

/// Converts a ring's elements from and to integers and text.
class ElementCodec {
 public:
  explicit ElementCodec(RingSpec ring);

  const RingSpec& ring() const { return ring_; }
  const Arithmetic& arithmetic() const { return *arithmetic_; }
  size_t width() const { return width_; }
  const NTL::ZZ& characteristic() const { return characteristic_; }
  /// The number of elements.
  const NTL::ZZ& order() const { return order_; }
  /// The words of a packed integer.
  size_t packed_words() const { return packed_words_; }
  /// Whether an element has one word, which is its packed integer.
  bool is_own_packing() const { return width_ == 1; }
  /// The largest packed integer, and the largest digit, that fits in a word.
  Word largest_packed() const { return largest_packed_; }
  Word largest_digit() const { return largest_digit_; }
  const Element& one() const { return one_; }
  /// The class of a, in an extension.
  const Element& generator() const { return generator_; }
  bool is_zero(const Word* element) const;

  /// The multiple of 1.
  void from_integer(Word* out, const NTL::ZZ& value) const;
  /// Reduces over Z/r. In an extension, returns false for order() or more.
  bool unpack(Word* out, std::span<const Word> packed) const;
  /// Fills packed_words() words.
  void pack(Word* out, const Word* element) const;

  NTL::ZZ digit(const Word* element, size_t index) const;
  /// The digit must be in [0, r), and zero so far.
  void set_digit(Word* element, size_t index, const NTL::ZZ& value) const;
  Element power(Element base, const NTL::ZZ& exponent) const;

  /// As a residue, a packed integer or a polynomial in the generator such as a^2+2*a+1.
  void append(std::string& out, const Word* element, Elements elements) const;
  /// The monic m of an extension, as a polynomial in the generator.
  std::string modulus_text() const;
  /// Why unpack() has returned false for this integer.
  std::string not_packed(const std::string& shown) const;

 private:
  void append_term(std::string& out, std::span<const Word> digit, size_t exponent, bool first) const;

  RingSpec ring_;
  std::shared_ptr<const Arithmetic> arithmetic_;
  size_t width_;
  size_t degree_;
  size_t digit_words_;
  NTL::ZZ characteristic_;
  NTL::ZZ order_;
  size_t packed_words_;
  Word largest_packed_;
  Word largest_digit_;
  Element one_;
  Element generator_;
};

/// Appends the integer with these words, least significant first.
void append_decimal(std::string& out, std::span<const Word> words);
std::string decimal(const NTL::ZZ& value);

}  // namespace mpeval

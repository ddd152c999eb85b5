#include "algebra/rings/element_codec.hpp"

#include <gmp.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>
#include <utility>

#include "algebra/rings/integers.hpp"
#include "core/ntl_lock.hpp"

namespace mpeval {
namespace {

NTL::ZZ raised(const NTL::ZZ& base, long exponent) {
  const NtlLock lock;
  return NTL::power(base, exponent);
}

size_t words_below(const NTL::ZZ& bound) {
  const NtlLock lock;
  return (NTL::NumBits(bound - 1) + 63) / 64;
}

Word largest_word_below(const NTL::ZZ& bound) { return NTL::NumBits(bound) > 64 ? ~Word{0} : to_words(bound)[0] - 1; }

bool all_zero(std::span<const Word> words) {
  return std::ranges::all_of(words, [](Word word) { return word == 0; });
}

}  // namespace

void append_decimal(std::string& out, std::span<const Word> words) {
  if (words.size() <= 1) {
    std::array<char, 20> digits;
    out.append(digits.data(), std::to_chars(digits.begin(), digits.end(), words.empty() ? 0 : words[0]).ptr);
    return;
  }
  static_assert(sizeof(mp_limb_t) == sizeof(Word));
  mpz_t view;
  mpz_roinit_n(view, reinterpret_cast<const mp_limb_t*>(words.data()), std::ssize(words));
  const size_t start = out.size();
  out.resize(start + mpz_sizeinbase(view, 10) + 2);
  out.resize(start + std::strlen(mpz_get_str(&out[start], 10, view)));
}

std::string decimal(const NTL::ZZ& value) {
  std::string text = NTL::sign(value) < 0 ? "-" : "";
  append_decimal(text, to_words(value));
  return text;
}

ElementCodec::ElementCodec(RingSpec ring)
    : ring_(std::move(ring)),
      arithmetic_(make_arithmetic(ring_, Isa::baseline)),
      width_(ring_.width()),
      degree_(ring_.degree()),
      digit_words_(ring_.digit_words()),
      characteristic_(to_integer(ring_.characteristic)),
      order_(raised(characteristic_, degree_)),
      packed_words_(words_below(order_)),
      largest_packed_(largest_word_below(order_)),
      largest_digit_(largest_word_below(characteristic_)),
      one_(width_),
      generator_(width_) {
  one_[0] = 1;
  if (degree_ > 1) {
    set_digit(generator_.data(), 1, NTL::ZZ(1));
  } else if (ring_.is_extension()) {
    from_integer(generator_.data(), -to_integer(ring_.modulus));
  }
}

bool ElementCodec::is_zero(const Word* element) const { return all_zero({element, width_}); }

void ElementCodec::from_integer(Word* out, const NTL::ZZ& value) const {
  const NtlLock lock;
  std::fill_n(out, width_, 0);
  set_digit(out, 0, value % characteristic_);
}

bool ElementCodec::unpack(Word* out, std::span<const Word> packed) const {
  while (packed.size() > 1 && packed.back() == 0) packed = packed.first(packed.size() - 1);
  std::fill_n(out, width_, 0);
  if (packed.size() <= 1) {
    Word value = packed.empty() ? 0 : packed[0];
    if (value > largest_packed_) {
      if (ring_.is_extension()) return false;
      value %= largest_packed_ + 1;
    }
    if (ring_.is_binary()) {
      *out = value;
      return true;
    }
    for (; value > largest_digit_; value /= largest_digit_ + 1, out += digit_words_)
      *out = value % (largest_digit_ + 1);
    *out = value;
    return true;
  }
  NTL::ZZ value = to_integer(packed);
  if (!ring_.is_extension()) {
    from_integer(out, value);
  } else if (NTL::compare(value, order_) >= 0) {
    return false;
  } else if (ring_.is_binary()) {
    std::ranges::copy(packed, out);
  } else {
    const NtlLock lock;
    NTL::ZZ remainder;
    for (size_t i = 0; i < degree_; ++i) {
      NTL::DivRem(value, remainder, value, characteristic_);
      set_digit(out, i, remainder);
    }
  }
  return true;
}

void ElementCodec::pack(Word* out, const Word* element) const {
  if (degree_ == 1 || ring_.is_binary()) {
    std::copy_n(element, width_, out);
  } else if (packed_words_ == 1) {
    *out = 0;
    for (size_t i = degree_; i-- > 0;) *out = *out * ring_.characteristic[0] + element[i];
  } else {
    const NtlLock lock;
    NTL::ZZ packed;
    for (size_t i = degree_; i-- > 0;) packed = packed * characteristic_ + digit(element, i);
    to_words({out, packed_words_}, packed);
  }
}

NTL::ZZ ElementCodec::digit(const Word* element, size_t index) const {
  if (ring_.is_binary()) return NTL::ZZ(static_cast<long>(element[index / 64] >> index % 64 & 1));
  return to_integer({element + index * digit_words_, digit_words_});
}

void ElementCodec::set_digit(Word* element, size_t index, const NTL::ZZ& value) const {
  if (ring_.is_binary()) {
    element[index / 64] |= static_cast<Word>(NTL::IsOdd(value)) << index % 64;
  } else {
    to_words({element + index * digit_words_, digit_words_}, value);
  }
}

Element ElementCodec::power(Element base, const NTL::ZZ& exponent) const {
  if (NTL::IsZero(exponent) != 0) return one_;
  Element result = base;
  for (long bit = NTL::NumBits(exponent) - 2; bit >= 0; --bit) {
    arithmetic_->multiply(result.data(), result.data(), result.data(), 1);
    if (NTL::bit(exponent, bit) != 0) arithmetic_->multiply(result.data(), result.data(), base.data(), 1);
  }
  return result;
}

void ElementCodec::append_term(std::string& out, std::span<const Word> digit, size_t exponent, bool first) const {
  if (all_zero(digit)) return;
  if (!first) out += '+';
  if (exponent == 0 || digit[0] != 1 || !all_zero(digit.subspan(1))) {
    append_decimal(out, digit);
    if (exponent != 0) out += '*';
  }
  if (exponent != 0) out += ring_.generator;
  if (exponent > 1) (out += '^') += std::to_string(exponent);
}

void ElementCodec::append(std::string& out, const Word* element, Elements elements) const {
  if (degree_ == 1 || (elements == Elements::packed && ring_.is_binary()))
    return append_decimal(out, {element, width_});
  if (elements == Elements::packed) {
    std::vector<Word> packed(packed_words_);
    pack(packed.data(), element);
    return append_decimal(out, packed);
  }
  const size_t start = out.size();
  const bool binary = ring_.is_binary();
  for (size_t i = degree_; i-- > 0;) {
    const Word bit = binary ? element[i / 64] >> i % 64 & 1 : 0;
    append_term(out, {binary ? &bit : element + i * digit_words_, digit_words_}, i, out.size() == start);
  }
  if (out.size() == start) out += '0';
}

std::string ElementCodec::modulus_text() const {
  std::string text;
  append_term(text, {one_.data(), 1}, degree_, true);
  for (size_t i = degree_; i-- > 0;) append_term(text, {&ring_.modulus[i * digit_words_], digit_words_}, i, false);
  return text;
}

std::string ElementCodec::not_packed(const std::string& shown) const {
  return shown + " is no packed element of this ring: those run from 0 to " +
         (packed_words_ == 1 ? std::to_string(largest_packed_)
                             : decimal(characteristic_) + '^' + std::to_string(degree_) + "-1");
}

}  // namespace mpeval

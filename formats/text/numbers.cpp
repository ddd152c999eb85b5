#include "formats/text/numbers.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "algebra/rings/integers.hpp"
#include "core/ntl_lock.hpp"
#include "formats/characters.hpp"
#include "formats/limits.hpp"

namespace mpeval {
namespace {

struct Literal {
  std::string digits;
  long base;
};

/// A float stands for an integer only if it shows every digit of it, and a double could have held them.
std::string digits_of_float(const std::string& text, Place place) {
  const size_t mark = std::min(text.find_first_of("eE"), text.size());
  const size_t point = std::min(text.find('.'), mark);
  std::string digits = text.substr(0, mark);
  std::erase(digits, '.');
  constexpr long far = 1L << 40;
  const long shift = mark == text.size() ? 0 : std::clamp(std::strtol(&text[mark + 1], nullptr, 10), -far, far);
  const long whole = static_cast<long>(point) + shift;
  if (whole > std::ssize(digits)) {
    place.fail(quote(text) + " stops short of the units place, so it may have been rounded; give every digit");
  }
  const size_t kept = std::max(whole, 0L);
  if (digits.find_first_not_of('0', kept) != std::string::npos) place.fail(quote(text) + " is not an integer");
  digits.resize(kept);
  digits.erase(0, digits.find_first_not_of('0'));
  if (Word value = 0; !digits.empty() && (!read_small_number(digits, value) || value > Word{1} << 53)) {
    place.fail(quote(text) + " is a float above 2^53, so it may have been rounded; write it as an integer");
  }
  return digits;
}

Literal to_literal(std::string_view token, Place place) {
  std::string text = unwrapped(token);
  if (text.size() > 2 && (text[1] == 'x' || text[1] == 'X')) return {text.substr(2), 16};
  return {is_digits(text) ? text : digits_of_float(text, place), 10};
}

/// Horner's rule, 14 digits at a time. `shorten` keeps the value small, so that the time is linear.
template <class Shorten>
NTL::ZZ value_of(const Literal& literal, Shorten shorten) {
  const NtlLock lock;
  NTL::ZZ value;
  for (size_t at = 0; at < literal.digits.size();) {
    long chunk = 0;
    long scale = 1;
    for (const size_t end = std::min(at + 14, literal.digits.size()); at < end; ++at, scale *= literal.base) {
      const char c = literal.digits[at];
      chunk = chunk * literal.base + (is_digit(c) ? c - '0' : (c | 0x20) - 'a' + 10);
    }
    value *= scale;
    value += chunk;
    shorten(value);
  }
  return value;
}

void check_size(double bits, Place place) {
  if (bits > limits::ring_bits + 1) {
    place.refuse("this integer is too large: the limit is 2^" + std::to_string(limits::ring_bits));
  }
}

NTL::ZZ take_number(Lexer& lexer) {
  if (!lexer.at(Symbol::number)) lexer.fail_expecting("an integer");
  const Place place = lexer.place();
  return value_of(to_literal(lexer.take().text, place),
                  [&](NTL::ZZ& value) { check_size(NTL::NumBits(value), place); });
}

NTL::ZZ take_superscript(Lexer& lexer) {
  const Place place = lexer.place();
  std::string plain;
  for (std::string_view text = lexer.take().text; !text.empty(); text.remove_prefix(first_character(text).length)) {
    plain += superscript_value(first_character(text).code);
  }
  const bool negative = plain[0] == '-';
  if (negative) plain.erase(0, 1);
  if (!is_digits(plain)) place.fail("this superscript is not an integer");
  const NTL::ZZ value = value_of({plain, 10}, [&](NTL::ZZ& part) { check_size(NTL::NumBits(part), place); });
  return negative ? -value : value;
}

/// Operator precedence on two stacks. '~' is negation.
class Calculator {
 public:
  explicit Calculator(Lexer& lexer) : lexer_(lexer) {}

  /// With `one_bracket`, stops when the bracket that it starts with closes.
  NTL::ZZ run(bool one_bracket) {
    const NtlLock lock;
    for (;;) {
      read_operand();
      for (;;) {
        if (lexer_.at(Symbol::superscript)) {
          operators_.push_back('^');
          values_.push_back(take_superscript(lexer_));
        } else if (depth_ > 0 && lexer_.at(Symbol::close)) {
          close_bracket();
          if (one_bracket && depth_ == 0) return values_.back();
        } else {
          break;
        }
      }
      const char next = binary_operator();
      if (next == 0 && depth_ > 0) lexer_.fail_expecting("an operator or a closing bracket");
      reduce(next == 0 ? 1 : precedence(next) + (next == '^' ? 1 : 0));
      if (next == 0) return values_.back();
      operators_.push_back(next);
      lexer_.take();
    }
  }

 private:
  static int precedence(char op) { return is_opening(op) ? 0 : op == '^' ? 4 : op == '~' ? 3 : op == '*' ? 2 : 1; }

  char binary_operator() const {
    if (lexer_.at(Symbol::plus)) return '+';
    if (lexer_.at(Symbol::minus)) return '-';
    if (lexer_.at(Symbol::times)) return '*';
    return lexer_.at(Symbol::power) ? '^' : '\0';
  }

  void read_operand() {
    constexpr size_t most_pending = 1000;
    while (operators_.size() < most_pending) {
      if (lexer_.accept(Symbol::minus)) {
        operators_.push_back('~');
      } else if (lexer_.at(Symbol::open)) {
        operators_.push_back(lexer_.take().text[0]);
        ++depth_;
      } else if (!lexer_.accept(Symbol::plus)) {
        return values_.push_back(take_number(lexer_));
      }
    }
    lexer_.place().refuse("this integer is nested past the limit of " + std::to_string(most_pending));
  }

  void close_bracket() {
    reduce(1);
    const char closing = closing_of(operators_.back());
    if (lexer_.peek().text[0] != closing) lexer_.fail_expecting(quote({&closing, 1}));
    lexer_.take();
    operators_.pop_back();
    --depth_;
  }

  void reduce(int least_precedence) {
    for (; !operators_.empty() && precedence(operators_.back()) >= least_precedence; operators_.pop_back()) {
      if (operators_.back() == '~') {
        NTL::negate(values_.back(), values_.back());
        continue;
      }
      const NTL::ZZ right = std::move(values_.back());
      values_.pop_back();
      NTL::ZZ& left = values_.back();
      if (operators_.back() == '+') left += right;
      if (operators_.back() == '-') left -= right;
      if (operators_.back() == '*') left *= right;
      if (operators_.back() == '^') raise(left, right);
      check_size(NTL::NumBits(left), lexer_.place());
    }
  }

  void raise(NTL::ZZ& base, const NTL::ZZ& exponent) const {
    if (NTL::sign(exponent) < 0) lexer_.place().fail("a negative power is not an integer");
    const double count = NTL::NumBits(exponent) > 32 ? 0x1p32 : NTL::conv<long>(exponent);
    check_size(count * std::max(NTL::NumBits(base) - 1, 1L), lexer_.place());
    base = NTL::power(base, static_cast<long>(count));
  }

  Lexer& lexer_;
  std::vector<NTL::ZZ> values_;
  std::vector<char> operators_;
  size_t depth_ = 0;
};

}  // namespace

void read_number(Word* out, std::string_view token, const ElementCodec& codec, Elements elements, Place place) {
  const bool extension = codec.ring().is_extension();
  if (Word small = 0; read_small_number(token, small)) {
    const bool as_packed = !extension || elements == Elements::packed || small <= codec.largest_digit();
    if (as_packed && codec.unpack(out, {&small, 1})) return;
  }
  const Literal literal = to_literal(token, place);
  const NTL::ZZ& r = codec.characteristic();
  if (extension && (elements == Elements::packed || literal.base == 16)) {
    const NTL::ZZ packed = value_of(literal, [&](NTL::ZZ& value) {
      if (NTL::compare(value, codec.order()) >= 0) place.fail(codec.not_packed(quote(token)));
    });
    codec.unpack(out, to_words(packed));
    return;
  }
  codec.from_integer(out, value_of(literal, [&](NTL::ZZ& value) {
                       if (NTL::compare(value, r) < 0) return;
                       if (extension && elements == Elements::automatic) {
                         place.fail(quote(token) + " is ambiguous in an extension: Elements::packed reads its digits " +
                                    "in base r as coefficients, and Elements::polynomial reads a multiple of 1");
                       }
                       value %= r;
                     }));
}

NTL::ZZ read_integer(Lexer& lexer) { return Calculator(lexer).run(false); }

NTL::ZZ read_exponent(Lexer& lexer) {
  if (lexer.at(Symbol::superscript)) return take_superscript(lexer);
  if (Word small = 0; read_small_number(lexer.peek().text, small)) {
    lexer.take();
    return NTL::conv<NTL::ZZ>(small);
  }
  const bool negative = lexer.accept(Symbol::minus);
  if (!negative) lexer.accept(Symbol::plus);
  const NTL::ZZ value = lexer.at(Symbol::open) ? Calculator(lexer).run(true) : take_number(lexer);
  return negative ? -value : value;
}

}  // namespace mpeval

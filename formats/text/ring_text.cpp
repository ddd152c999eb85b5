#include "formats/text/ring_text.hpp"

#include <algorithm>
#include <array>

#include "algebra/rings/construction.hpp"
#include "algebra/rings/conway.hpp"
#include "algebra/rings/integers.hpp"
#include "core/ntl_lock.hpp"
#include "formats/characters.hpp"
#include "formats/limits.hpp"
#include "formats/text/numbers.hpp"
#include "formats/text/polynomial_text.hpp"

namespace mpeval {
namespace {

struct Prefix {
  std::string_view text;
  bool is_field;
};

/// In lower case. Longer ones stand before their prefixes.
constexpr std::array<Prefix, 11> prefixes{{{"gf", true},
                                           {"finitefield", true},
                                           {"f_", true},
                                           {"f", true},
                                           {"zz/", false},
                                           {"z/", false},
                                           {"ℤ/", false},
                                           {"zmod", false},
                                           {"integers", false},
                                           {"mod", false},
                                           {"", false}}};

constexpr std::string_view examples = "write it like 65537, Z/2^64, GF(2^8) or GF(2)[a]/(a^8+a^4+a^3+a+1)";

/// As a^4-11, with the coefficients nearest to 0.
std::string signed_text(const std::vector<NTL::ZZ>& digits, const NTL::ZZ& prime, const std::string& generator) {
  const auto power = [&](size_t i) { return i == 0 ? "" : i == 1 ? generator : generator + '^' + std::to_string(i); };
  std::string text = power(digits.size());
  for (size_t i = digits.size(); i-- > 0;) {
    if (NTL::IsZero(digits[i]) != 0) continue;
    const bool negative = NTL::compare(2 * digits[i], prime) > 0;
    const std::string size = decimal(negative ? prime - digits[i] : digits[i]);
    text += (negative ? '-' : '+') + (i == 0 ? size : size == "1" ? "" : size + '*') + power(i);
  }
  return text;
}

RingSpec conway_field(const PrimePower& order, const std::string& generator, Place place, const NoteHandler& on_note) {
  const std::string prime = decimal(order.prime);
  const std::string degree = std::to_string(order.exponent);
  const auto digits = conway_polynomial(order.prime, order.exponent);
  if (!digits) {
    const auto usual = usual_modulus(order.prime, order.exponent);
    place.fail("no Conway polynomial is known for this field; give its modulus, " +
               std::string(usual ? "such as" : "as in") + " GF(" + prime + ")[" + generator + "]/(" +
               (usual ? signed_text(*usual, order.prime, generator) : generator + '^' + degree + "+...") + ')');
  }
  RingSpec ring = extend_ring(integers_modulo(order.prime), *digits, generator);
  if (on_note) {
    on_note("GF(" + prime + '^' + degree + ") is " + ring_name(ElementCodec(ring)) + ", by Conway's polynomial");
  }
  return ring;
}

/// Cuts the name from GF(8, 'z3'), GF(8, z3) or GF(8, name="z3"). Empty if there is none.
std::string take_generator(std::string& text) {
  const size_t comma = text.rfind(',');
  if (comma == std::string::npos || !text.ends_with(')')) return {};
  std::string_view name = trim(std::string_view(text).substr(comma + 1, text.size() - comma - 2));
  if (const size_t equals = name.find('='); name.starts_with("name") && equals != std::string_view::npos) {
    name = trim(name.substr(equals + 1));
  }
  if (name.size() > 2 && (name[0] == '"' || name[0] == '\'') && name.back() == name[0]) {
    name = name.substr(1, name.size() - 2);
  }
  if (!is_name(name)) return {};
  std::string generator(name);
  text.replace(comma, std::string::npos, ")");
  return generator;
}

/// `generator` is the name that the caller has found for that of a Conway field, if any.
RingSpec parse_base(std::string_view text, std::string generator, Place place, const NoteHandler& on_note) {
  if (text.starts_with('(') && text.ends_with(')') && is_ascii_letter(byte_at(text, 1))) {
    text = text.substr(1, text.size() - 2);
  }
  std::string unnamed(text);
  if (generator.empty()) generator = take_generator(unnamed);
  std::string lower = lower_case(unnamed);
  if (const size_t slash = lower.find('/'); slash != std::string::npos) {
    lower = std::string(trim(lower.substr(0, slash))) + lower.substr(slash);
  }
  const Prefix prefix = *std::ranges::find_if(prefixes, [&](const Prefix& p) { return lower.starts_with(p.text); });
  std::string_view size = trim(std::string_view(lower).substr(prefix.text.size()));
  if (prefix.text.ends_with('/') && size.ends_with('z')) size.remove_suffix(1);
  Lexer lexer(size, place);
  if (!lexer.at(Symbol::number) && !lexer.at(Symbol::open) && !lexer.at(Symbol::minus))
    place.fail(std::string(examples));
  const NTL::ZZ n = read_integer(lexer);
  if (!lexer.at(Symbol::end)) place.fail("unexpected " + quote(lexer.peek().text) + "; " + std::string(examples));
  if (NTL::compare(n, 2) < 0) place.fail("the modulus must be at least 2");
  if (!prefix.is_field && !generator.empty()) place.fail(std::string(examples));
  if (!prefix.is_field) return integers_modulo(n);

  const std::optional<PrimePower> order = as_prime_power(n);
  if (!order) {
    if (size.starts_with('(') && size.ends_with(')')) size = size.substr(1, size.size() - 2);
    place.fail("no field has that many elements, as it is not a prime power; the integers modulo it are " +
               quote("Z/" + std::string(size)));
  }
  if (order->exponent > 1) return conway_field(*order, generator.empty() ? "a" : generator, place, on_note);
  return {.characteristic = to_words(n), .is_field = true};
}

/// The coefficients of a monic polynomial below its leading 1.
std::vector<NTL::ZZ> parse_modulus(std::string_view text, const RingSpec& base, const std::string& generator,
                                   Place place) {
  const ElementCodec codec(base);
  const Declaration declared{{generator}, "the bracket"};
  const ParsedPolynomials parsed = parse_polynomials(text, place, &declared, {codec});
  if (parsed.members.size() != 1) place.fail("the modulus must be one polynomial");
  const SparseSum& sum = parsed.members[0];
  std::vector<NTL::ZZ> digits;
  for (size_t i = 0; i < sum.size(); ++i) {
    if (codec.is_zero(sum.coefficient(i))) continue;
    const std::uint64_t exponent = total_degree(sum.monomial(i));
    if (exponent > limits::extension_degree || exponent * base.digit_bits() > limits::ring_bits) {
      place.refuse("this extension is too large: the limits are degree " + std::to_string(limits::extension_degree) +
                   " and 2^" + std::to_string(limits::ring_bits) + " elements");
    }
    digits.resize(std::max<size_t>(digits.size(), exponent + 1));
    digits[exponent] = codec.digit(sum.coefficient(i), 0);
  }
  if (digits.size() < 2) place.fail("the modulus must have degree at least 1 in " + generator);
  if (NTL::IsOne(digits.back()) == 0) place.fail("the modulus must be monic: its leading coefficient must be 1");
  digits.pop_back();
  return digits;
}

}  // namespace

RingSpec parse_ring(std::string_view text, const NoteHandler& on_note) {
  const NtlLock lock;
  const std::string label = "ring " + quote(text);
  const Place place{label};
  const size_t open = text.find('[');
  if (open == std::string_view::npos) return parse_base(trim(text), {}, place, on_note);

  const std::string_view base_text = trim(text.substr(0, open));
  const size_t close = text.find(']', open);
  if (close == std::string_view::npos) place.fail(std::string(examples));
  const std::string generator(trim(text.substr(open + 1, close - open - 1)));
  const std::string_view quotient = trim(text.substr(close + 1));
  if (!is_name(generator) || !(quotient.empty() || quotient.starts_with('/'))) place.fail(std::string(examples));
  if (quotient.empty()) {
    RingSpec field = parse_base(base_text, generator, place, on_note);
    if (!field.is_extension()) place.fail(std::string(examples));
    return field;
  }

  const RingSpec base = parse_base(base_text, {}, place, {});
  if (base.is_extension()) place.fail("the base of an extension must be Z/r or a prime field");
  std::string_view modulus = trim(quotient.substr(1));
  if (modulus.starts_with('<') && modulus.ends_with('>')) modulus = modulus.substr(1, modulus.size() - 2);
  return extend_ring(base, parse_modulus(modulus, base, generator, place), generator);
}

std::string ring_name(const ElementCodec& codec) {
  const RingSpec& ring = codec.ring();
  const std::string r = decimal(codec.characteristic());
  const std::string base = ring.is_field ? "GF(" + r + ')' : "Z/" + r;
  return ring.is_extension() ? base + '[' + ring.generator + "]/(" + codec.modulus_text() + ')' : base;
}

}  // namespace mpeval

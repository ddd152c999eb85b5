#include "formats/text/gap.hpp"

#include "algebra/rings/construction.hpp"
#include "algebra/rings/conway.hpp"
#include "algebra/rings/integers.hpp"
#include "core/ntl_lock.hpp"
#include "formats/limits.hpp"
#include "formats/text/numbers.hpp"

namespace mpeval {
namespace {

/// Reads "(9)", "(3^2)" or "(3,2)". Empty if that is not a prime power.
std::optional<PrimePower> take_order(Lexer& lexer, bool& has_comma) {
  if (!lexer.accept("(") || !lexer.at(Symbol::number)) return std::nullopt;
  Word base = 0;
  Word exponent = 1;
  if (!read_small_number(unwrapped(lexer.take().text), base)) return std::nullopt;
  has_comma = lexer.at(",");
  if ((lexer.accept("^") || lexer.accept(",")) && !read_small_number(unwrapped(lexer.take().text), exponent)) {
    return std::nullopt;
  }
  std::optional<PrimePower> order = as_prime_power(NTL::conv<NTL::ZZ>(base));
  if (!order || exponent == 0 || exponent > limits::ring_bits || !lexer.accept(")")) return std::nullopt;
  order->exponent *= static_cast<long>(exponent);
  return order;
}

bool is_conway_field(const ElementCodec& codec) {
  const long degree = static_cast<long>(codec.ring().degree());
  const auto digits = conway_polynomial(codec.characteristic(), degree);
  const size_t words = codec.ring().digit_words();
  for (long i = 0; digits && i < degree; ++i) {
    if (NTL::compare((*digits)[i], to_integer({&codec.ring().modulus[i * words], words})) != 0) return false;
  }
  return digits.has_value();
}

}  // namespace

std::optional<GapGenerator> take_gap_generator(Lexer& lexer, const Scope& scope, const ElementCodec& codec) {
  const Token name = lexer.peek();
  const Place place = lexer.place();
  // The lexer keeps Z(7) whole, as an indexed name.
  const std::string word = unwrapped(name.text);
  if ((word != "Z" && !word.starts_with("Z(")) || scope.indexes_z() || scope.declares("Z") || scope.declares(word)) {
    return std::nullopt;
  }
  const NtlLock lock;
  Lexer ahead = lexer;
  ahead.take();
  if (word == "Z" && ahead.peek().spaced && !ahead.follows("\\\n")) return std::nullopt;
  Lexer index(std::string_view(word).substr(1), place);
  bool is_large = false;
  const std::optional<PrimePower> order = take_order(word == "Z" ? ahead : index, is_large);
  if (!order || !index.at(Symbol::end)) return std::nullopt;

  const auto& [prime, degree] = *order;
  const std::string size = decimal(prime) + (degree > 1 ? '^' + std::to_string(degree) : "");
  const std::string shown = "GAP's Z(" + size + ')';
  if (NTL::compare(prime, codec.characteristic()) != 0 || codec.ring().degree() % degree != 0 ||
      (degree > 1 && !is_conway_field(codec))) {
    if (word != "Z" && scope.may_mean_column(word)) return std::nullopt;
    place.fail(shown + " needs the ring GF(" + size + "), or a field above it by Conway's polynomial; if " +
               quote(word) + " is a variable, declare it in ReadOptions::variables");
  }
  if (word != "Z" && scope.may_mean_column(word)) {
    place.fail(quote(word) + " may be " + shown +
               " or a column in another case; declare the variables with ReadOptions::variables");
  }
  lexer = ahead;
  if (degree > 1) {
    return GapGenerator{codec.power(codec.generator(), (codec.order() - 1) / (NTL::power(prime, degree) - 1)),
                        is_large};
  }
  const std::optional<NTL::ZZ> root = least_primitive_root(prime);
  if (!root) place.refuse(shown + " needs the factors of p - 1, which are too large; write the element as an integer");
  Element element(codec.width());
  codec.from_integer(element.data(), *root);
  return GapGenerator{element, is_large};
}

}  // namespace mpeval

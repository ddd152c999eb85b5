#include "formats/text/ambiguity.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "formats/characters.hpp"
#include "formats/text/numbers.hpp"

namespace mpeval {
namespace {

using Kind = Meaning::Kind;

/// x2y or x1x2.
bool has_letter_after_digit(std::string_view name) {
  return std::ranges::adjacent_find(name, [](char a, char b) { return is_digit(a) && is_ascii_letter(b); }) !=
         name.end();
}

/// xy beside x or beside y.
bool borders_on_another(const std::string& name, const std::unordered_set<std::string>& all) {
  for (size_t cut = 1; cut < name.size(); ++cut) {
    if (!is_letter(first_character(std::string_view(name).substr(cut)).code) || name[cut - 1] == '_') continue;
    if (all.contains(name.substr(0, cut)) || all.contains(name.substr(cut))) return true;
  }
  return false;
}

/// Whether single letters would do as the variables too, as in xy + yz + xz or x2 + y2: either they are as many as the
/// names, or one of them also stands alone.
bool reads_as_letters(const std::vector<std::string>& names, std::string_view generator, bool may_be_short) {
  std::set<size_t> letters;
  std::set<size_t> alone;
  std::set<size_t> within;
  if (generator.size() == 1) alone.insert(generator[0]);
  for (const std::string& name : names) {
    const std::vector<Power> powers = split_short_form(name);
    if (powers.empty() || (!may_be_short && powers.size() != name.size())) return false;
    for (const Power& power : powers) {
      if (generator != std::string(1, static_cast<char>(power.variable))) letters.insert(power.variable);
    }
    if (powers.size() == 1) (name.size() == 1 ? alone : within).insert(powers[0].variable);
  }
  return letters.size() == names.size() || std::ranges::any_of(within, [&](size_t c) { return alone.contains(c); });
}

/// What the checks below share.
struct Reading {
  const Scope& scope;
  std::string_view text;
  std::string_view file;
  const ReadContext& context;

  const RingSpec& ring() const { return context.codec.ring(); }
  Place at(const Meaning& meaning) const { return {file, meaning.line}; }
  template <class Test>
  const Meaning* first(Test test) const {
    const auto found = std::ranges::find_if(scope.meanings(), test);
    return found == scope.meanings().end() ? nullptr : &*found;
  }
  const Meaning* first(Kind kind) const {
    return first([kind](const Meaning& meaning) { return meaning.kind == kind; });
  }
  bool has_header() const { return scope.declaration() != nullptr && !scope.declaration()->header.file.empty(); }
};

void refuse_possible_products(const Reading& reading) {
  const std::vector<std::string>& names = reading.scope.names();
  const std::string& generator = reading.ring().generator;
  std::unordered_set<std::string> all{canonical_name(generator)};
  for (const std::string& name : names) all.insert(canonical_name(name));
  const bool letters = reads_as_letters(names, generator, reading.scope.may_be_short());
  for (size_t v = 0; v < names.size(); ++v) {
    const std::string name = canonical_name(names[v]);
    if (has_letter_after_digit(name) || borders_on_another(name, all) || (letters && name.size() > 1)) {
      Place{reading.file, reading.scope.first_lines()[v].value_or(0)}.fail(
          quote(names[v]) + " may be one name or a product; declare the variables with ReadOptions::variables");
    }
  }
}

void refuse_generator_as_column(const Reading& reading) {
  const Meaning* generator = reading.first(Kind::generator);
  if (generator == nullptr || !reading.has_header()) return;
  const auto is_same = [&](const std::string& name) {
    return canonical_name(name) == canonical_name(generator->token);
  };
  if (std::ranges::none_of(reading.scope.names(), is_same)) return;
  reading.at(*generator)
      .fail(quote(generator->token) + " is both the ring's generator and a column; give the " +
            "generator another name, as in GF(p^k, 't'), or list the variables with ReadOptions::variables");
}

/// Whether a term is like $.1^3*$.1*$.2, in which Magma has put a coefficient before its monomial.
bool has_first_generator_twice(std::string_view text) {
  constexpr std::string_view name = "$.1";
  const auto is_at = [&](size_t i) { return text.substr(i).starts_with(name) && !is_digit(byte_at(text, i + 3)); };
  for (size_t i = text.find(name); i != std::string_view::npos; i = text.find(name, i + 1)) {
    const size_t next = std::min(text.find_first_not_of("^0123456789", i + name.size()), text.size());
    if (is_at(i) && byte_at(text, next) == '*' && is_at(next + 1)) return true;
  }
  return false;
}

/// Magma calls the i-th generator of any unnamed structure $.i: of the polynomial ring, and of the field below it.
void check_magma_names(const Reading& reading) {
  const Declaration* declared = reading.scope.declaration();
  const auto is_unnamed = [&](const Meaning& meaning) {
    return declared != nullptr ? meaning.kind == Kind::position
                               : meaning.kind == Kind::variable && meaning.token.starts_with('$');
  };
  const Meaning* unnamed = reading.first(is_unnamed);
  const Meaning* lowest = reading.first([](const Meaning& meaning) { return meaning.token == "$.1"; });
  if (lowest != nullptr && reading.ring().is_extension() &&
      (has_first_generator_twice(reading.text) || (lowest->kind == Kind::generator && unnamed != nullptr))) {
    reading.at(*lowest).fail(
        "'$.1' may be the field's generator in one place and a variable in another; name them in "
        "Magma, as in F<a> := GF(9); P<x, y> := PolynomialRing(F, 2)");
  }
  if (unnamed == nullptr) return;
  const std::string declare = "list the variables in Magma's order with ReadOptions::variables";
  const bool has_names = declared != nullptr && reading.first([&](const Meaning& meaning) {
    return !is_unnamed(meaning) && meaning.kind != Kind::generator;
  }) != nullptr;

  if (lowest != nullptr && is_unnamed(*lowest) && reading.ring().is_extension() &&
      reading.first(Kind::generator) == nullptr) {
    const std::string doubt = "'$.1' may be the first variable or the field's generator";
    if (declared == nullptr || reading.has_header() || has_names ||
        reading.text.find("($.1") != std::string_view::npos) {
      reading.at(*lowest).fail(doubt + "; " + naming_advice("$.1") + "; if it is a variable, rename it, or declare " +
                               "it as it is in ReadOptions::variables");
    }
    reading.at(*lowest).note(reading.context.on_warning, doubt + "; taking it as " + quote(declared->names[0]));
  }
  if (has_names) {
    reading.at(*unnamed).fail(quote(unnamed->token) + " stands beside variables that have names, so it is none of " +
                              "them; name it, or declare it as it is in ReadOptions::variables");
  }
  if (reading.has_header() && !reading.scope.first_lines().back()) {
    reading.at(*unnamed).fail(quote(unnamed->token) + " counts Magma's variables, which may not be all of " +
                              list_names(declared->names) + "; " + declare);
  }
}

/// Sage calls the generator of GF(p^k) zk, and that of a subfield likewise.
bool is_sage_generator(std::string_view token, const RingSpec& ring) {
  Word degree = 0;
  return token.starts_with('z') && ring.generator != "z" && read_small_number(token.substr(1), degree) && degree > 1 &&
         ring.degree() % degree == 0;
}

std::string advice_on_sage_name(std::string_view token, const RingSpec& ring) {
  if (token.substr(1) == std::to_string(ring.degree())) return naming_advice(token);
  return "if it generates a subfield, write it as a power of " + ring.generator;
}

/// Alone, x2 may be a name that the declaration lacks. A product such as x2y or 3x2, or the label _[1], shows
/// Singular's short form.
void check_short_form(const Reading& reading) {
  const Meaning* power = reading.first(Kind::power);
  const auto is_singular = [&](const Meaning& meaning) {
    return meaning.kind == Kind::product ||
           (meaning.kind == Kind::power && meaning.token.data() > reading.text.data() &&
            is_digit(*(meaning.token.data() - 1)));
  };
  if (power == nullptr || reading.first(is_singular) != nullptr || trim(reading.text).starts_with("_[1]=")) return;
  const auto as_power = [](const Meaning& meaning) {
    return std::string(meaning.token.substr(0, 1)) + '^' + unwrapped(meaning.token.substr(1));
  };
  if (const Meaning* sage = reading.first([&](const Meaning& meaning) {
        return meaning.kind == Kind::power && is_sage_generator(meaning.token, reading.ring());
      })) {
    reading.at(*sage).fail(quote(sage->token) + " may be Sage's name or Singular's " + as_power(*sage) + "; " +
                           advice_on_sage_name(sage->token, reading.ring()) + ", and else write the power with ^");
  }
  reading.at(*power).note(reading.context.on_warning, "taking " + quote(power->token) + " as " + as_power(*power) +
                                                          ", in Singular's short form; writing ^ settles it");
}

/// Among undeclared names, z4 is a variable beside z1 or z3, which are no generators of GF(p^4).
void refuse_sage_generator(const Reading& reading) {
  const auto is_indexed_z = [](const Meaning& meaning) {
    return meaning.kind == Kind::variable && meaning.token.starts_with('z') && is_digits(meaning.token.substr(1));
  };
  const Meaning* sage = reading.first(is_indexed_z);
  const auto is_other = [&](const Meaning& meaning) {
    return is_indexed_z(meaning) && !is_sage_generator(meaning.token, reading.ring());
  };
  if (sage == nullptr || reading.first(is_other) != nullptr || reading.first(Kind::generator) != nullptr) return;
  reading.at(*sage).fail(quote(sage->token) + " may be Sage's name for an element; " +
                         advice_on_sage_name(sage->token, reading.ring()) +
                         ", and else declare the variables with ReadOptions::variables");
}

/// The ring GF(9)[x] may have been meant as the polynomials in x.
void warn_of_constants(const Reading& reading) {
  const Meaning* generator = reading.first(Kind::generator);
  const bool has_variable =
      reading.first([](const Meaning& meaning) { return meaning.kind != Kind::generator; }) != nullptr;
  if (generator == nullptr || has_variable || (reading.scope.declaration() != nullptr && !reading.has_header())) return;
  reading.at(*generator)
      .note(reading.context.on_warning, "this has no variable, since " + quote(generator->token) +
                                            " is the ring's generator; " +
                                            "to make it one, give the generator another name, as in GF(p^k, 't')");
}

void warn_of_two_spellings(const Reading& reading) {
  std::unordered_map<size_t, std::string_view> spellings;
  for (const Meaning& meaning : reading.scope.meanings()) {
    if (meaning.kind != Kind::variable) continue;
    const auto [entry, is_new] = spellings.try_emplace(meaning.variable, meaning.token);
    if (is_new || unwrapped(entry->second) == unwrapped(meaning.token)) continue;
    return reading.at(meaning).note(reading.context.on_warning, "taking " + quote(entry->second) + " and " +
                                                                    quote(meaning.token) + " as one variable");
  }
}

}  // namespace

void check_meanings(const Scope& scope, std::string_view text, std::string_view file, const ReadContext& context) {
  const Reading reading{scope, text, file, context};
  if (scope.declaration() == nullptr) {
    refuse_sage_generator(reading);
    refuse_possible_products(reading);
  }
  refuse_generator_as_column(reading);
  check_magma_names(reading);
  check_short_form(reading);
  warn_of_constants(reading);
  warn_of_two_spellings(reading);
}

}  // namespace mpeval

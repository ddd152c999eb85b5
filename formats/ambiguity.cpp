#include "formats/ambiguity.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <unordered_set>

#include "formats/characters.hpp"

namespace mpeval {
namespace {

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

}  // namespace

void refuse_possible_products(const Scope& scope, std::string_view generator, bool may_be_short,
                              std::string_view file) {
  const std::vector<std::string>& names = scope.names();
  std::unordered_set<std::string> all{canonical_name(generator)};
  for (const std::string& name : names) all.insert(canonical_name(name));
  const bool letters = reads_as_letters(names, generator, may_be_short);
  const auto refuse = [&](size_t v) {
    Place{file, scope.first_lines()[v].value_or(0)}.fail(
        quote(names[v]) + " may be one name or a product; declare the variables with --vars");
  };
  for (size_t v = 0; v < names.size(); ++v) {
    const std::string name = canonical_name(names[v]);
    if (has_letter_after_digit(name) || borders_on_another(name, all) || (letters && name.size() > 1)) refuse(v);
  }
}

}  // namespace mpeval

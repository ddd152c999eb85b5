#include "formats/names.hpp"

#include <algorithm>
#include <unordered_set>

#include "formats/characters.hpp"
#include "formats/text/lexer.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

constexpr size_t repeated = ~size_t{0};

/// Removes a run of digits from the text, and returns it without leading zeros.
std::string_view take_number(std::string_view& text) {
  std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  return digits;
}

}  // namespace

bool is_name(std::string_view text) {
  try {
    const Lexer lexer(text, {});
    return lexer.at(Symbol::name) && lexer.peek().text.size() == text.size();
  } catch (const InputError&) {
    return false;
  }
}

std::string canonical_name(std::string_view name) {
  const std::string joined = plain_name(name);
  std::string canonical;
  bool marked = false;
  for (std::string_view rest = joined; !rest.empty(); rest.remove_prefix(first_character(rest).length)) {
    const char lowered = subscript_value(first_character(rest).code);
    const char c = lowered != 0 ? lowered : rest[0];
    if (c == '_' || c == ',' || c == '.' || is_opening(c)) {
      if (c == '_' && marked) canonical += '_';
      marked = true;
    } else if (!is_closing(c) && c != ' ') {
      if (marked && (canonical.empty() || !is_digit(c) || is_digit(canonical.back()))) canonical += '_';
      marked = false;
      canonical += lowered != 0 ? std::string_view(&c, 1) : rest.substr(0, first_character(rest).length);
    }
  }
  return marked ? canonical + '_' : canonical;
}

bool indexes_z(std::string_view text) {
  return text.find("Z(0)") != std::string_view::npos || text.find("Z(1)") != std::string_view::npos;
}

bool natural_less(std::string_view a, std::string_view b) {
  const bool tie_break = a < b;
  while (!a.empty() && !b.empty()) {
    if (is_digit(a[0]) && is_digit(b[0])) {
      const std::string_view x = take_number(a);
      const std::string_view y = take_number(b);
      if (x != y) return x.size() != y.size() ? x.size() < y.size() : x < y;
    } else if (a[0] != b[0]) {
      return a.substr(0, 1) < b.substr(0, 1);
    } else {
      a.remove_prefix(1);
      b.remove_prefix(1);
    }
  }
  return a.empty() && b.empty() ? tie_break : a.empty();
}

std::vector<std::string> default_names(size_t count, std::string_view generator) {
  const std::string letters = generator.find_first_of("xyz") == 0 ? "uvw" : "xyz";
  std::vector<std::string> names;
  for (size_t i = 0; i < count; ++i) {
    names.push_back(count <= letters.size() ? letters.substr(i, 1) : letters[0] + std::to_string(i + 1));
  }
  return names;
}

void check_names(const std::vector<std::string>& names, std::string_view generator) {
  std::unordered_set<std::string> seen;
  for (const std::string& name : names) {
    if (!is_name(name)) throw InputError(quote(name) + " cannot be a variable's name");
    if (canonical_name(name) == canonical_name(generator)) {
      throw InputError(quote(name) + " is the ring's generator, so it cannot be a variable; rename one of them");
    }
    if (!seen.insert(canonical_name(name)).second) throw InputError("the variable " + quote(name) + " is named twice");
  }
}

NameIndex::NameIndex(const std::vector<std::string>& names, bool ignore_case, Place place) : place_(place) {
  const auto enter = [](auto& map, const std::string& key, size_t position) {
    if (const auto [entry, is_new] = map.try_emplace(key, position); !is_new) entry->second = repeated;
  };
  for (size_t i = 0; i < names.size(); ++i) {
    if (!is_name(names[i])) continue;
    const std::string key = canonical_name(names[i]);
    longest_ = std::max(longest_, key.size());
    enter(exact_, key, i);
    if (ignore_case) enter(folded_, lower_case(key), i);
  }
}

std::optional<size_t> NameIndex::find(const std::string& name) const {
  auto found = exact_.find(name);
  if (found == exact_.end()) {
    found = folded_.find(lower_case(name));
    if (found == folded_.end()) return std::nullopt;
  }
  if (found->second == repeated) place_.fail("more than one column could be " + quote(name));
  return found->second;
}

std::optional<size_t> NameIndex::claim(const std::string& name) {
  const std::optional<size_t> found = find(name);
  if (!found) return found;
  const std::string& owner = claims_.try_emplace(*found, name).first->second;
  if (owner != name) place_.fail("there is one column for both " + quote(owner) + " and " + quote(name));
  return found;
}

std::vector<size_t> match_columns(const std::vector<std::string>& names, const std::vector<std::string>& header,
                                  Place place) {
  NameIndex index(header, true, place);
  std::vector<size_t> columns;
  for (const std::string& name : names) {
    const std::optional<size_t> column = index.claim(canonical_name(name));
    if (!column) place.fail("the points have no column " + quote(name) + ", only " + list_names(header));
    columns.push_back(*column);
  }
  return columns;
}

}  // namespace mpeval

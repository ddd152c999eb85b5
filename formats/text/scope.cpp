#include "formats/text/scope.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "formats/characters.hpp"
#include "formats/limits.hpp"
#include "formats/text/lexer.hpp"

namespace mpeval {
namespace {

bool is_one_letter(const std::string& name) { return name.size() == 1 && is_ascii_letter(name[0]); }

}  // namespace

bool is_reserved(std::string_view token) {
  static constexpr std::array<std::string_view, 17> words{"sqrt", "exp", "log",  "ln",  "sin", "cos",
                                                          "tan",  "abs", "pow",  "mod", "div", "nan",
                                                          "inf",  "gen", "null", "pi",  "none"};
  const std::string stem = lower_case(token.substr(0, token.find_first_of("([")));
  return std::ranges::find(words, stem) != words.end();
}

std::vector<Power> split_short_form(std::string_view name) {
  std::vector<Power> powers;
  for (const char* at = name.begin(); at != name.end();) {
    if (!is_ascii_letter(*at)) return {};
    Power& power = powers.emplace_back(Power{static_cast<size_t>(*at++), 1});
    if (at == name.end() || !is_digit(*at)) continue;
    const auto [end, error] = std::from_chars(at, name.end(), power.exponent);
    if (*at == '0' || error != std::errc() || power.exponent < 2 || power.exponent > max_exponent) return {};
    at = end;
  }
  return powers;
}

Scope::Scope(std::string_view generator_name, const Declaration* declared, bool may_be_short, bool indexes_z)
    : generator_(canonical_name(generator_name)),
      declared_(declared),
      index_(declared != nullptr ? NameIndex(declared->names, !declared->header.file.empty(), declared->header)
                                 : NameIndex({}, false, {})),
      may_be_short_(may_be_short),
      short_form_(may_be_short && declared != nullptr && std::ranges::all_of(declared->names, is_one_letter) &&
                  (generator_.empty() || is_one_letter(generator_))),
      indexes_z_(indexes_z),
      first_lines_(declared != nullptr ? declared->names.size() : 0) {}

bool Scope::has_e() const {
  const auto is_e = [](const std::string& name) {
    const std::string key = lower_case(canonical_name(name));
    return key.starts_with('e') && (key.size() == 1 || is_digit(key[1]));
  };
  return is_e(generator_) || std::ranges::any_of(names(), is_e);
}

bool Scope::declares(std::string_view name) const {
  const std::string key = canonical_name(name);
  return key == generator_ || index_.has(key);
}

bool Scope::uses(std::string_view name) const { return numbers_.contains(canonical_name(name)); }

const std::vector<Power>& Scope::resolve(std::string_view token, Place place) {
  if (const auto found = known_.find(token); found != known_.end()) return found->second;
  if (token.size() > limits::name_length) {
    place.refuse("the name " + quote(token) + " is longer than the limit of " + std::to_string(limits::name_length));
  }
  const Meaning::Kind kind = interpret(token, place);
  if (kind != Meaning::Kind::product || !std::exchange(has_product_, true)) {
    meanings_.push_back({token, place.line, kind, latest_[0].variable});
  }
  for (const Power& power : latest_) {
    if (power.variable != generator && !first_lines_[power.variable]) first_lines_[power.variable] = place.line;
  }
  // In the short form, every term has a name of its own.
  return latest_.size() > 1 ? latest_ : known_[token] = latest_;
}

std::optional<size_t> Scope::lookup(const std::string& name, bool claim) {
  if (name == generator_) return generator;
  if (const auto found = numbers_.find(name); found != numbers_.end()) return found->second;
  const std::optional<size_t> number = claim ? index_.claim(name) : index_.find(name);
  if (number && claim) numbers_[name] = *number;
  return number;
}

std::vector<Power> Scope::as_short_form(const std::string& name) {
  std::vector<Power> powers = split_short_form(name);
  for (Power& power : powers) {
    const std::optional<size_t> number = lookup(std::string(1, static_cast<char>(power.variable)), true);
    if (!number) return {};
    power.variable = *number;
  }
  return powers;
}

/// Empty if the name is no run of declared names.
std::vector<Power> Scope::as_product(const std::string& name, Place place) {
  const size_t longest = std::max(index_.longest(), generator_.size());
  // ways[i] counts, up to 2, the readings of the name from position i on, and lengths[i] starts one of them.
  std::vector<int> ways(name.size() + 1);
  std::vector<size_t> lengths(name.size());
  ways.back() = 1;
  for (size_t i = name.size(); i-- > 0;) {
    for (size_t length = 1; length <= std::min(longest, name.size() - i); ++length) {
      if (ways[i + length] == 0 || !lookup(name.substr(i, length), false)) continue;
      ways[i] = std::min(2, ways[i] + ways[i + length]);
      lengths[i] = length;
    }
  }
  if (ways[0] > 1) place.fail(quote(name) + " can be read as a product in several ways; write * between its factors");
  std::vector<Power> powers;
  for (size_t i = 0; ways[0] == 1 && i < name.size(); i += lengths[i]) {
    powers.push_back({lookup(name.substr(i, lengths[i]), true).value_or(0), 1});
  }
  return powers;
}

Meaning::Kind Scope::interpret(std::string_view token, Place place) {
  using Kind = Meaning::Kind;
  const auto single = [&](size_t number, Kind kind) { return latest_.assign(1, {number, 1}), kind; };
  const std::string name = canonical_name(token);
  if (const std::optional<size_t> number = lookup(name, true)) {
    return single(*number, *number == generator ? Kind::generator : Kind::variable);
  }
  if (declared_ == nullptr) {
    if (is_reserved(token))
      place.fail(quote(token) + " has no meaning here; if it is a variable, declare it in ReadOptions::variables");
    if (found_.size() == limits::variables) place.refuse("there are more variables than the limit of 2^20");
    found_.push_back(plain_name(token));
    first_lines_.emplace_back();
    return single(numbers_[name] = found_.size() - 1, Kind::variable);
  }

  if (size_t i = 0; name[0] == '$' && std::from_chars(&name[1], &name[name.size()], i).ec == std::errc()) {
    if (i >= 1 && i <= declared_->names.size()) return single(i - 1, Kind::position);
  }
  latest_ = short_form_ ? as_short_form(unwrapped(token)) : std::vector<Power>{};
  if (latest_.empty()) latest_ = as_product(name, place);
  if (!latest_.empty()) return latest_.size() == 1 ? Kind::power : Kind::product;
  const std::string as_generator = generator_.empty() ? "" : "; " + naming_advice(token);
  if (declared_->names.empty()) place.fail("unknown name " + quote(token) + as_generator);
  place.fail("unknown variable " + quote(token) + ": " + declared_->origin + " names " + list_names(declared_->names) +
             (declared_->header.file.empty()
                  ? ""
                  : "; rename the columns, or give them all other names with ReadOptions::variables") +
             as_generator);
}

std::string naming_advice(std::string_view token) {
  return "if it is the field's generator, name it in the ring, as in GF(p^k, " + quote(token) + ')';
}

}  // namespace mpeval

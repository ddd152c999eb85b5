#include "bench/harness/file/entry.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

#include "cli/suggest.hpp"

namespace mpeval::bench {
namespace {

std::string place_of(const std::string& file, const toml::source_region& source) {
  return file + ":" + std::to_string(std::max<size_t>(source.begin.line, 1));
}

Entry convert(const toml::node& node, const std::string& key, const std::string& file) {
  Entry entry{.key = key, .place = place_of(file, node.source())};
  if (const auto* table = node.as_table()) {
    std::multimap<toml::source_position, Entry> in_order;
    for (const auto& [name, member] : *table) {
      in_order.emplace(member.source().begin, convert(member, std::string(name.str()), file));
    }
    for (auto& [position, member] : in_order) entry.members.push_back(std::move(member));
  } else if (const auto* list = node.as_array()) {
    entry.kind = Entry::Kind::list;
    for (const toml::node& item : *list) entry.members.push_back(convert(item, key, file));
  } else if (const auto* text = node.as_string()) {
    entry.kind = Entry::Kind::text;
    entry.value = text->get();
  } else if (const auto* integer = node.as_integer()) {
    entry.kind = Entry::Kind::integer;
    entry.value = std::to_string(integer->get());
  } else if (const auto* real = node.as_floating_point()) {
    entry.kind = Entry::Kind::real;
    std::ostringstream digits;
    digits.precision(15);
    digits << real->get();
    entry.value = digits.str();
    if (!std::isfinite(real->get())) entry.fail(key + " is " + entry.value);
  } else if (const auto* truth = node.as_boolean()) {
    entry.kind = Entry::Kind::truth;
    entry.value = truth->get() ? "true" : "false";
  } else {
    entry.kind = Entry::Kind::date;
  }
  return entry;
}

}  // namespace

Entry Entry::parse(std::string_view toml, const std::string& file) {
  if (toml.find('\0') != std::string_view::npos)
    throw FileError(file + ":1: this is not text in UTF-8, as TOML must be");
  try {
    return convert(toml::parse(toml), "the sweep", file);
  } catch (const toml::parse_error& error) {
    const std::string cause(error.description());
    const bool in_value = cause.find("redefine") == std::string::npos && cause.find("header") == std::string::npos;
    throw FileError(place_of(file, error.source()) + ": this is not TOML. " + cause +
                    (in_value ? ". Names, rings and formulas go in straight quotes" : ""));
  }
}

void Entry::fail(const std::string& cause) const { throw FileError(place + ": " + cause); }

const std::string& Entry::text() const {
  if (kind != Kind::text) fail(key + " takes a text in quotes");
  return value;
}

const std::string& Entry::one_of(const Names& choices) const {
  if (std::ranges::count(choices, text()) == 0) fail(key + " cannot be '" + value + "'" + cli::suggest(value, choices));
  return value;
}

double Entry::number() const {
  if (kind != Kind::integer && kind != Kind::real) fail(key + " takes a number");
  return std::strtod(value.c_str(), nullptr);
}

std::span<const Entry> Entry::items() const {
  if (kind != Kind::list) return {this, 1};
  if (members.empty()) fail(key + " is an empty list");
  return members;
}

void Entry::allow(const Names& keys) const {
  if (kind != Kind::table) fail(key + " must be a table");
  for (const Entry& member : members) {
    if (std::ranges::count(keys, member.key) == 0) {
      member.fail("unknown key '" + member.key + "' in " + key + cli::suggest(member.key, keys));
    }
  }
}

const Entry* Entry::find(std::string_view name) const {
  const auto member = std::ranges::find(members, name, &Entry::key);
  return member != members.end() ? &*member : nullptr;
}

const Entry& Entry::need(const std::string& name) const {
  const Entry* member = find(name);
  if (member == nullptr) fail(key + " needs the key '" + name + "'");
  return *member;
}

std::span<const Entry> Entry::items_of(std::string_view name) const {
  const Entry* member = find(name);
  if (member == nullptr) return {};
  return member->kind == Kind::list ? member->members : member->items();
}

}  // namespace mpeval::bench

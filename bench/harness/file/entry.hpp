#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mpeval/errors.hpp"

namespace mpeval::bench {

using Names = std::vector<std::string>;

/// A mistake in a sweep's file. Its message starts with the file and the line.
class FileError : public InputError {
 public:
  using InputError::InputError;
};

/// A value in a TOML file. Each function throws FileError if the value is not of the kind that it asks for.
struct Entry {
  enum class Kind { text, integer, real, truth, date, list, table };

  Kind kind = Kind::table;
  /// The items of a list have its key.
  std::string key;
  /// FILE:LINE.
  std::string place;
  /// Of a text, a number, `true` or `false`.
  std::string value;
  /// Of a list or a table, in the file's order.
  std::vector<Entry> members;

  static Entry parse(std::string_view toml, const std::string& file);

  [[noreturn]] void fail(const std::string& cause) const;

  const std::string& text() const;
  /// A text that is among the choices.
  const std::string& one_of(const Names& choices) const;
  double number() const;
  /// The items of a list, which is not empty, or else the entry alone.
  std::span<const Entry> items() const;

  /// Checks that this is a table with no other keys.
  void allow(const Names& keys) const;
  /// Null if the table lacks the key.
  const Entry* find(std::string_view name) const;
  const Entry& need(const std::string& name) const;
  /// The items under a key. There are none if it is missing, or has an empty list.
  std::span<const Entry> items_of(std::string_view name) const;
};

}  // namespace mpeval::bench

#pragma once

#include <iosfwd>

#include "cli/command.hpp"

// The man page and the shells' completions, written from the command's own table of parameters.
namespace mpeval::describe {

/// A parameter that has a name.
struct Option {
  /// Such as "-o" and "--output". The last is the long one.
  std::vector<std::string> names;
  /// Empty for a flag.
  std::string value_name;
  std::string help;
  /// The words that are worth offering as its value. A flag takes them after '='.
  std::vector<std::string> choices;
  bool takes_file = false;
  bool required = false;
};

/// The program, or one of its subcommands at any depth.
struct Entry {
  /// Such as "mpeval", "random", "points".
  std::vector<std::string> path;
  const cli::Command* command;
  std::vector<Option> options;
  /// The positional parameters, which are files.
  std::vector<cli::Parameter> arguments;
};

/// The program comes first, and each command before its subcommands. `root` must outlive the result.
std::vector<Entry> entries_of(const cli::Command& root);

std::string join(const std::vector<std::string>& words, const std::string& separator = " ");
/// Puts `escape` before each of the `special` characters.
std::string escaped(const std::string& text, const std::string& special, const std::string& escape = "\\");

void write_man_page(std::ostream& out, const std::vector<Entry>& entries);
void write_bash_completion(std::ostream& out, const std::vector<Entry>& entries);
void write_zsh_completion(std::ostream& out, const std::vector<Entry>& entries);
void write_fish_completion(std::ostream& out, const std::vector<Entry>& entries);

}  // namespace mpeval::describe

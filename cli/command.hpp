#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace mpeval::cli {

/// An option such as "--ring" or "-o,--output", or a positional argument such as "POLY".
struct Parameter {
  std::string names;
  /// What the value is called in the help. A flag has none, and takes a value only after '='.
  std::string value_name;
  std::string help;
  /// Called with the value, if the parameter is given. It throws InputError for a wrong one.
  std::function<void(const std::string&)> set;
  bool required = false;
};

/// A subcommand, described without the argument parser, which only program.cpp includes.
struct Command {
  std::string name;
  std::string summary;
  std::string example;
  std::vector<Parameter> parameters;
  std::function<void()> run;
  /// Those of a command that only groups others, and has no `run`.
  std::vector<Command> subcommands;
};

Command eval_command();
Command grid_command();
Command interpolate_command();
Command compose_command();
Command plan_command();
Command tune_command();
Command random_command();
Command algorithms_command();

}  // namespace mpeval::cli

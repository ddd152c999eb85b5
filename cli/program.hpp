#pragma once

#include "cli/command.hpp"

namespace mpeval::cli {

/// `mpeval`, with all its subcommands.
Command root_command();

/// Runs the subcommand of `root` that the arguments name, or prints the help or the version that they ask for.
void parse_and_run(const Command& root, int argc, char** argv);

/// How a program ends on an exception.
struct Failure {
  std::string message;
  int exit_code;
};

/// For the std::exception that is being handled.
Failure current_failure();

}  // namespace mpeval::cli

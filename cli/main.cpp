#include <iostream>

#include "cli/program.hpp"

int main(int argc, char** argv) {
  try {
    mpeval::cli::parse_and_run(mpeval::cli::root_command(), argc, argv);
    return 0;
  } catch (const std::exception&) {
    const mpeval::cli::Failure failure = mpeval::cli::current_failure();
    std::cerr << "mpeval: " << failure.message << '\n';
    return failure.exit_code;
  }
}

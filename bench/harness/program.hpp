#pragma once

#include <cstdlib>
#include <exception>
#include <iostream>

namespace mpeval::bench {

/// The exit code of a program that does `work`. An exception becomes a message. It and the commands that it runs use
/// the built-in costs, unless the environment names a tuning file.
template <class Work>
int exit_code(const char* program, Work work) {
  setenv("MPEVAL_TUNING", "none", /*overwrite=*/0);
  try {
    work();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << program << ": " << error.what() << '\n';
    return 1;
  }
}

}  // namespace mpeval::bench

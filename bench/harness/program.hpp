#pragma once

#include <exception>
#include <iostream>

namespace mpeval::bench {

/// The exit code of a program that does `work`. An exception becomes a message.
template <class Work>
int exit_code(const char* program, Work work) {
  try {
    work();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << program << ": " << error.what() << '\n';
    return 1;
  }
}

}  // namespace mpeval::bench

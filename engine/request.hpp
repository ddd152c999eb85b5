#pragma once

#include <functional>
#include <string>

#include "core/algorithm.hpp"

namespace mpeval {

/// How the caller wants a job done.
struct Request {
  Options options;
  Settings settings;
  /// Writes an element for a message.
  std::function<std::string(const Word*)> spell;
};

}  // namespace mpeval

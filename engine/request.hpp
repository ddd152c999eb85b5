#pragma once

#include "core/algorithm.hpp"

namespace mpeval {

/// How the caller wants a job done.
struct Request {
  Options options;
  Settings settings;
};

}  // namespace mpeval

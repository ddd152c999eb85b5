#pragma once

#include <string>

namespace mpeval {

/// One line that tells this processor's model from others. It takes microseconds on x86-64.
std::string processor_model();

}  // namespace mpeval

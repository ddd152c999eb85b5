#pragma once

#include "core/algorithm.hpp"

namespace mpeval::bgkm {

Algorithm curves();
Algorithm paper_curves();
Algorithm derivatives();
Algorithm descent();

}  // namespace mpeval::bgkm

#pragma once

#include "core/algorithm.hpp"

namespace mpeval::bggku {

Algorithm kakeya();
Algorithm prime_powers();

}  // namespace mpeval::bggku

#pragma once

#include <string>

#include "mpi/world.hpp"

namespace mpeval::mpi {

/// Lets every rank read the whole of `file`. For "-", each gets a copy of the first rank's standard input as its own.
/// A pipe is refused, since the ranks would take its bytes from one another.
void share_input(const World& world, const std::string& file);

}  // namespace mpeval::mpi

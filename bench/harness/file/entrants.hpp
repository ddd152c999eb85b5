#pragma once

#include "bench/harness/file/entry.hpp"
#include "bench/harness/sweep.hpp"

namespace mpeval::bench {

/// Gives a sweep that has its workloads the file's algorithms, peers and outside programs. Returns their names, with
/// "auto" and with the peers that this build lacks. Throws FileError.
Names read_entrants(const Entry& file, Sweep& sweep);

}  // namespace mpeval::bench

#pragma once

#include <string>
#include <vector>

#include "core/algorithm.hpp"

namespace mpeval::bench {

/// Something to time. Peers take the catalog's interface, so they are budgeted, timed and checked by the same code.
struct Contender {
  /// Whose arithmetic it runs on: "mpeval", "flint" or "ntl".
  std::string library;
  Algorithm algorithm;

  bool is_ours() const { return library == "mpeval"; }
};

/// Every peer in this build.
std::vector<Contender> peers();

/// The named algorithms, or else the catalog without the reference, which is the judge; and then the named peers that
/// this build has. Throws InputError for a name that no build has.
std::vector<Contender> contenders(const std::vector<std::string>& peer_names,
                                  const std::vector<std::string>& algorithms = {});

}  // namespace mpeval::bench

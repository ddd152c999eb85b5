#include "engine/catalog.hpp"

#include <array>
#include <string>

#include "algorithms/amortized/amortized.hpp"
#include "algorithms/bggku/bggku.hpp"
#include "algorithms/bgkm/bgkm.hpp"
#include "algorithms/direct/direct.hpp"
#include "algorithms/horner/horner.hpp"
#include "algorithms/kedlaya-umans/kedlaya_umans.hpp"
#include "algorithms/nusken-ziegler/nusken_ziegler.hpp"
#include "algorithms/trimmed/trimmed.hpp"
#include "algorithms/yates/yates.hpp"
#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval {

std::span<const Algorithm> catalog() {
  static const std::array entries{
      reference::algorithm(), horner::algorithm(),         direct::algorithm(),    yates::algorithm(),
      trimmed::algorithm(),   nusken_ziegler::algorithm(), amortized::algorithm(), bgkm::curves(),
      bgkm::paper_curves(),   bgkm::derivatives(),         bgkm::descent(),        kedlaya_umans::algorithm(),
      bggku::kakeya(),        bggku::prime_powers(),
  };
  return entries;
}

const Algorithm& find_algorithm(std::string_view name) {
  std::string known = "auto";
  for (const Algorithm& entry : catalog()) {
    if (entry.name == name) return entry;
    known += ", " + std::string(entry.name);
  }
  throw InputError("unknown algorithm '" + std::string(name) + "'; choose one of " + known);
}

}  // namespace mpeval

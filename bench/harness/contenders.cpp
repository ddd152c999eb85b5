#include "bench/harness/contenders.hpp"

#include <algorithm>

#include "bench/peers/recipes.hpp"
#include "engine/catalog.hpp"
#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval::bench {

std::vector<Contender> peers() {
  std::vector<Contender> all;
  for (const Algorithm& recipe : {ntl_loop(), ntl_matrix(), ntl_bitsliced()}) all.push_back({"ntl", recipe});
#ifdef MPEVAL_HAVE_FLINT
  for (const Algorithm& recipe : {flint_mpoly(), flint_matrix(), flint_monomials(), flint_rows(), flint_compose(),
                                  flint_fq_loop(), flint_fq_matrix()}) {
    all.push_back({"flint", recipe});
  }
#endif
  return all;
}

std::vector<Contender> contenders(const std::vector<std::string>& peer_names,
                                  const std::vector<std::string>& algorithms) {
  std::vector<Contender> chosen;
  chosen.reserve(catalog().size() + peer_names.size());
  for (const std::string& name : algorithms) chosen.push_back({"mpeval", find_algorithm(name)});
  for (const Algorithm& algorithm : catalog()) {
    if (algorithms.empty() && algorithm.name != reference::algorithm().name) chosen.push_back({"mpeval", algorithm});
  }
  const std::vector<Contender> built = peers();
  for (const std::string& name : peer_names) {
    const auto peer = std::ranges::find_if(built, [&](const Contender& entry) { return entry.algorithm.name == name; });
    const bool library_is_built =
        std::ranges::any_of(built, [&](const Contender& entry) { return name.starts_with(entry.library); });
    if (peer != built.end()) {
      chosen.push_back(*peer);
    } else if (library_is_built || !name.starts_with("flint-")) {
      throw InputError("unknown peer '" + name + "'");
    }
  }
  return chosen;
}

}  // namespace mpeval::bench

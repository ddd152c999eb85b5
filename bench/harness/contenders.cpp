#include "bench/harness/contenders.hpp"

#include "bench/peers/recipes.hpp"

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

std::vector<std::string> peer_names() {
  return {"ntl-loop",        "ntl-matrix", "ntl-bitsliced", "flint-mpoly",   "flint-matrix",
          "flint-monomials", "flint-rows", "flint-compose", "flint-fq-loop", "flint-fq-matrix"};
}

}  // namespace mpeval::bench

#include "bench/sweeps.hpp"

namespace mpeval::bench {
namespace {

Sweep bivariate() {
  Sweep sweep{"bivariate", {}, {"flint-mpoly", "flint-matrix", "flint-rows", "flint-compose", "ntl-matrix"}};
  for (std::uint64_t d = 4; d <= 2048; d *= 2) {
    sweep.workloads.push_back({"GF(998244353)", Support::box({d - 1, d - 1}), d * d});
  }
  return sweep;
}

/// Sizes are a degree and about as many points as terms. In two variables they go by factors of 4, since the amortized
/// reduction costs more at odd powers of two than at even ones.
Sweep shared_points(const char* name, size_t variables, const std::vector<std::pair<std::uint64_t, size_t>>& sizes) {
  Sweep sweep{name, {}, {}, {"direct", "nusken-ziegler", "amortized"}};
  for (const auto& [degree, points] : sizes) {
    sweep.workloads.push_back({"GF(998244353)", Support::box(std::vector(variables, degree)), points, 1, true});
  }
  return sweep;
}

Sweep polynomials() {
  Sweep sweep{"polynomials", {}, {}, {"direct", "nusken-ziegler"}};
  for (const size_t count : {1, 16})
    sweep.workloads.push_back({"GF(998244353)", Support::box({255, 255}), 65536, count});
  return sweep;
}

Sweep rings() {
  Sweep sweep{"rings", {}, {"flint-fq-loop", "flint-fq-matrix", "ntl-loop", "ntl-matrix"}};
  for (const char* ring : {"GF(2^8)", "GF(2)[a]/(a^64+a^4+a^3+a+1)", "GF(2)[a]/(a^128+a^7+a^2+a+1)",
                           "GF(2013265921)[a]/(a^4-11)", "GF(2^255-19)"}) {
    sweep.workloads.push_back({ring, Support::box({255, 255}), 65536});
  }
  return sweep;
}

Sweep quadratics() {
  const Support support = Support::trimmed(std::vector<std::uint64_t>(100, 2), 2);
  return {"quadratics",
          {{"GF(2)", support, 1'000'000, 100}, {"GF(31)", support, 1'000'000, 100}},
          {"flint-monomials", "ntl-bitsliced"}};
}

}  // namespace

std::vector<Sweep> sweeps() {
  return {bivariate(),
          rings(),
          quadratics(),
          polynomials(),
          shared_points("shared-bivariate", 2, {{11, 128}, {22, 512}, {45, 2048}, {90, 8192}}),
          shared_points("shared-trivariate", 3, {{3, 64}, {5, 216}, {7, 512}, {9, 1000}})};
}

}  // namespace mpeval::bench

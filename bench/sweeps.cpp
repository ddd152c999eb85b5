#include "bench/sweeps.hpp"

#include <utility>

namespace mpeval::bench {
namespace {

/// The others are swept at sizes that suit them.
std::vector<std::string> practical() { return {"horner", "direct", "nusken-ziegler"}; }

Sweep bivariate() {
  Sweep sweep{
      "bivariate", {}, {"flint-mpoly", "flint-matrix", "flint-rows", "flint-compose", "ntl-matrix"}, practical()};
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
  Sweep sweep{"rings", {}, {"flint-fq-loop", "flint-fq-matrix", "ntl-loop", "ntl-matrix"}, practical()};
  sweep.algorithms.emplace_back("bgkm-curves");
  for (const char* ring : {"GF(2^8)", "GF(2)[a]/(a^64+a^4+a^3+a+1)", "GF(2)[a]/(a^128+a^7+a^2+a+1)",
                           "GF(2013265921)[a]/(a^4-11)", "GF(2^255-19)"}) {
    sweep.workloads.push_back({ring, Support::box({255, 255}), 65536});
  }
  return sweep;
}

Sweep bgkm_versions() {
  Sweep sweep{
      "bgkm-versions", {}, {}, {"direct", "bgkm-curves", "bgkm-paper-curves", "bgkm-derivatives", "bgkm-descent"}};
  for (const std::uint64_t d : {1, 2, 3, 5, 7}) sweep.workloads.push_back({"GF(2^12)", Support::box({d, d, d}), 2048});
  return sweep;
}

/// Degree 85 is the last for which lines over GF(2^8) have enough nodes.
Sweep bgkm_subfield() {
  Sweep sweep{"bgkm-subfield", {}, {}, {"direct", "bgkm-curves"}};
  for (const std::uint64_t d : {7, 15, 31, 63, 85})
    sweep.workloads.push_back({"GF(2^16)", Support::box({d, d, d}), 100'000});
  return sweep;
}

Sweep quadratics() {
  const Support support = Support::trimmed(std::vector<std::uint64_t>(100, 2), 2);
  return {"quadratics",
          {{"GF(2)", support, 1'000'000, 100}, {"GF(31)", support, 1'000'000, 100}},
          {"flint-monomials", "ntl-bitsliced"},
          practical()};
}

/// The tables are built while preparing, so that evaluating shows what a point costs.
Sweep multimodular(const char* name, const std::vector<std::vector<std::uint64_t>>& boxes) {
  Sweep sweep{name, {}, {}, {"direct", "kedlaya-umans", "bggku-kakeya", "bggku-prime-powers"}, true};
  for (const auto& degrees : boxes) sweep.workloads.push_back({"GF(65537)", Support::box(degrees), 65536});
  return sweep;
}

Sweep multimodular_degree() {
  return multimodular("multimodular-degree", {{1, 1, 1}, {3, 3, 3}, {7, 7, 7}, {15, 15, 15}});
}

Sweep multimodular_variables() {
  std::vector<std::vector<std::uint64_t>> boxes;
  for (size_t variables = 2; variables <= 6; ++variables) boxes.emplace_back(variables, 2);
  return multimodular("multimodular-variables", boxes);
}

/// One call of an algorithm at about the largest size that suits it, beside the direct method.
Sweep one_call(const std::string& algorithm, Workload workload) {
  return {algorithm, {std::move(workload)}, {}, {"direct", algorithm}};
}

}  // namespace

std::vector<Sweep> sweeps() {
  return {bivariate(),
          rings(),
          bgkm_versions(),
          bgkm_subfield(),
          quadratics(),
          polynomials(),
          shared_points("shared-bivariate", 2, {{11, 128}, {22, 512}, {45, 2048}, {90, 8192}}),
          shared_points("shared-trivariate", 3, {{3, 64}, {5, 216}, {7, 512}, {9, 1000}}),
          multimodular_degree(),
          multimodular_variables(),
          one_call("kedlaya-umans", {"GF(65537)", Support::box({63, 63}), 1'000'000}),
          one_call("bggku-kakeya", {"GF(257)", Support::box({3, 3, 3, 3, 3, 3}), 512}),
          one_call("bggku-prime-powers", {"GF(65537)", Support::box({15, 15, 15}), 4'000'000})};
}

}  // namespace mpeval::bench

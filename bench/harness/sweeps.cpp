#include "bench/harness/sweeps.hpp"

#include <cmath>
#include <utility>

// Each sweep puts some algorithms where their claims can be seen. plots/claims.py says what is fitted to it.
namespace mpeval::bench {
namespace {

using Names = std::vector<std::string>;
using Sizes = std::vector<std::uint64_t>;

constexpr const char* fourier_prime = "GF(998244353)";

Names practical() { return {"horner", "direct", "nusken-ziegler"}; }
Names for_shared_points() { return {"direct", "nusken-ziegler", "amortized"}; }
Names for_grids() { return {"yates", "trimmed"}; }
Names bgkm() { return {"direct", "bgkm-curves", "bgkm-paper-curves", "bgkm-derivatives", "bgkm-descent"}; }
Names multimodular() { return {"direct", "kedlaya-umans", "bggku-kakeya", "bggku-prime-powers"}; }

/// From `first` up to `last`, each `factor` times the one before.
Sizes geometric(std::uint64_t first, std::uint64_t last, std::uint64_t factor = 2) {
  Sizes sizes;
  for (; first <= last; first *= factor) sizes.push_back(first);
  return sizes;
}

/// With d coefficients per variable.
Support cube(size_t variables, std::uint64_t d) { return Support::box(Sizes(variables, d - 1)); }

Workload at_as_many_points(const Support& support) { return {fourier_prime, support, support.size()}; }

Workload at_shared_points(const Support& support, size_t points) { return {fourier_prime, support, points, 1, true}; }

/// For a sweep whose subject is the number of points.
Workload at_exactly(const char* ring, const Support& support, size_t points) {
  return {.ring = ring, .support = support, .points = points, .is_indivisible = true};
}

Workload on_grid(const Support& support, const Support& grid) {
  return {.ring = fourier_prime, .support = support, .points = grid.size(), .grid = grid};
}

Workload on_own_grid(const Support& support) { return on_grid(support, support); }

/// A sweep with the workload make(size) for each size.
template <class Make>
Sweep over(const char* name, Names algorithms, const Sizes& sizes, Make make, Names peers = {}) {
  Sweep sweep{name, {}, std::move(peers), std::move(algorithms)};
  for (const std::uint64_t size : sizes) sweep.workloads.push_back(make(size));
  return sweep;
}

/// One level of primes, whose tables are built while preparing, so that evaluating shows what a point costs.
Sweep with_kept_tables(Sweep sweep) {
  sweep.reused = true;
  sweep.depth = 1;
  return sweep;
}

Sweep rings() {
  Sweep sweep{"rings", {}, {"flint-fq-loop", "flint-fq-matrix", "ntl-loop", "ntl-matrix"}, practical()};
  sweep.algorithms.emplace_back("bgkm-curves");
  for (const char* ring : {"GF(2^8)", "GF(2)[a]/(a^64+a^4+a^3+a+1)", "GF(2)[a]/(a^128+a^7+a^2+a+1)",
                           "GF(2013265921)[a]/(a^4-11)", "GF(2^255-19)"}) {
    sweep.workloads.push_back({ring, cube(2, 256), 65536});
  }
  return sweep;
}

Sweep quadratics() {
  const Support support = Support::trimmed(Sizes(100, 2), 2);
  return {"quadratics",
          {{"GF(2)", support, 1'000'000, 100}, {"GF(31)", support, 1'000'000, 100}},
          {"flint-monomials", "ntl-bitsliced"},
          practical()};
}

/// Every degree with every number of points.
Sweep map(const char* name, const char* ring, Names algorithms, std::uint64_t largest_d) {
  Sweep sweep{name, {}, {}, std::move(algorithms)};
  for (const std::uint64_t d : geometric(2, largest_d)) {
    for (const size_t points : geometric(1, 1 << 18, 8)) sweep.workloads.push_back({ring, cube(2, d), points});
  }
  return sweep;
}

/// (d^2)^nu points, as on the horizontal axis of van der Hoeven and Lecerf's diagrams. Each nu has its own range of d.
Sweep regimes(const char* name, Names algorithms, const std::vector<std::pair<double, Sizes>>& ranges, OneOff one_off) {
  Sweep sweep{name, {}, {}, std::move(algorithms), false, one_off};
  for (const auto& [nu, sizes] : ranges) {
    for (const std::uint64_t d : sizes) {
      sweep.workloads.push_back(at_exactly(fourier_prime, cube(2, d), std::llround(std::pow(d, 2 * nu))));
    }
  }
  return sweep;
}

std::vector<Sweep> practical_sweeps() {
  return {over("bivariate", practical(), geometric(4, 2048), [](auto d) { return at_as_many_points(cube(2, d)); },
               {"flint-mpoly", "flint-matrix", "flint-rows", "flint-compose", "ntl-matrix"}),
          over("trivariate", practical(), geometric(4, 128), [](auto d) { return at_as_many_points(cube(3, d)); }),
          over("points", practical(), geometric(16, 1 << 20, 4),
               [](auto points) { return at_exactly(fourier_prime, cube(2, 64), points); }),
          over("variables", practical(), {3, 4, 5, 6, 7, 8, 9}, [](auto n) { return at_as_many_points(cube(n, 4)); }),
          over("polynomials", {"direct", "nusken-ziegler"}, {1, 16},
               [](auto count) {
                 return Workload{fourier_prime, cube(2, 256), 65536, count};
               }),
          // Few rows, so that the univariate evaluation within flint-rows can be followed to greater lengths.
          over("long-rows", {"nusken-ziegler"}, geometric(128, 32768),
               [](auto d) {
                 return at_exactly(fourier_prime, Support::box({7, d - 1}), d);
               },
               {"flint-rows"}),
          rings(), quadratics(), map("map", fourier_prime, {"horner", "direct", "nusken-ziegler", "yates"}, 512),
          map("map-binary", "GF(2^16)", {"horner", "direct", "nusken-ziegler", "yates", "bgkm-curves"}, 128),
          regimes("regimes", {"nusken-ziegler"},
                  {{0.25, geometric(128, 1024)},
                   {0.5, geometric(128, 1024)},
                   {0.75, geometric(128, 1024)},
                   {1, geometric(128, 1024)},
                   {1.25, geometric(64, 512)},
                   {1.5, geometric(16, 128)}},
                  OneOff::none)};
}

std::vector<Sweep> amortized_sweeps() {
  // By factors of 4, since the reduction costs more at odd powers of two than at even ones.
  return {
      over("shared-bivariate", for_shared_points(), geometric(128, 8192, 4),
           [](auto points) { return at_shared_points(cube(2, std::ceil(std::sqrt(points))), points); }),
      over("shared-trivariate", for_shared_points(), {4, 6, 8, 10},
           [](auto d) { return at_shared_points(cube(3, d), d * d * d); }),
      over("shared-degree", for_shared_points(), geometric(16, 1024),
           [](auto d) { return at_shared_points(cube(2, d), 128); }),
      over("shared-variables", for_shared_points(), {2, 3, 4, 5},
           [](auto n) { return at_shared_points(cube(n, 3), cube(n, 3).size()); }),
      regimes("regimes-one-off", {"amortized"}, {{0.5, geometric(16, 128)}, {1, geometric(8, 64)}}, OneOff::chunks)};
}

std::vector<Sweep> grid_sweeps() {
  return {
      over("grid-degree", for_grids(), geometric(16, 2048), [](auto d) { return on_own_grid(cube(2, d)); }),
      over("grid-points", for_grids(), geometric(8, 128), [](auto k) { return on_grid(cube(3, 8), cube(3, k)); }),
      over("grid-variables", for_grids(), {4, 5, 6, 7, 8, 9, 10, 11}, [](auto n) { return on_own_grid(cube(n, 4)); }),
      over("trimmed-degree", for_grids(), {3, 4, 6, 8, 11, 15, 20, 30},
           [](auto total) { return on_own_grid(Support::trimmed(Sizes(10, 3), total)); }),
      over("trimmed-variables", for_grids(), {4, 6, 8, 10, 12, 16, 24, 32, 48},
           [](auto n) { return on_own_grid(Support::trimmed(Sizes(n, 3), 4)); })};
}

std::vector<Sweep> bgkm_sweeps() {
  return {over("bgkm-versions", bgkm(), {2, 3, 4, 6, 8},
               [](auto d) {
                 return Workload{"GF(2^12)", cube(3, d), 2048};
               }),
          // Degree 85 is the last for which lines over GF(2^8) have enough nodes.
          over("bgkm-subfield", {"direct", "bgkm-curves"}, {8, 16, 32, 64, 86},
               [](auto d) {
                 return Workload{"GF(2^16)", cube(3, d), 100'000};
               }),
          // A field of prime degree has no subfield to favour some sizes over others.
          over("bgkm-degree", {"direct", "bgkm-paper-curves", "bgkm-derivatives", "bgkm-descent"}, geometric(4, 64),
               [](auto d) {
                 return Workload{"GF(2^13)", cube(2, d), 256};
               }),
          over("bgkm-variables", bgkm(), {2, 3, 4, 5},
               [](auto n) {
                 return Workload{"GF(2^13)", cube(n, 2), 256};
               }),
          over("bgkm-points", bgkm(), geometric(1024, 65536, 4),
               [](auto points) { return at_exactly("GF(2^12)", cube(2, 4), points); })};
}

/// One call of an algorithm at about the largest size that suits it, beside the direct method.
Sweep one_call(const std::string& algorithm, Workload workload) {
  return {algorithm, {std::move(workload)}, {}, {"direct", algorithm}};
}

std::vector<Sweep> multimodular_sweeps() {
  const auto job = [](size_t variables, std::uint64_t d) { return Workload{"GF(65537)", cube(variables, d), 65536}; };
  return {with_kept_tables(
              over("multimodular-degree", multimodular(), geometric(2, 16), [&](auto d) { return job(3, d); })),
          // With d - 1 a power of two, the Kakeya variant's primes lie in progressions of regular density.
          with_kept_tables(
              over("multimodular-bivariate", multimodular(), {3, 5, 9, 17, 33, 65}, [&](auto d) { return job(2, d); })),
          with_kept_tables(over("multimodular-variables", multimodular(), {2, 3, 4, 5, 6, 7},
                                [](auto n) {
                                  return Workload{"GF(257)", cube(n, 2), 65536};
                                })),
          with_kept_tables(over("multimodular-points", multimodular(), geometric(1024, 65536, 4),
                                [](auto points) { return at_exactly("GF(65537)", cube(2, 3), points); })),
          one_call("kedlaya-umans", {"GF(65537)", cube(2, 64), 1'000'000}),
          one_call("bggku-kakeya", {"GF(257)", cube(6, 4), 512}),
          one_call("bggku-prime-powers", {"GF(65537)", cube(3, 16), 4'000'000})};
}

}  // namespace

std::vector<Sweep> sweeps() {
  std::vector<Sweep> all;
  for (const auto family : {practical_sweeps, amortized_sweeps, grid_sweeps, bgkm_sweeps, multimodular_sweeps}) {
    for (Sweep& sweep : family()) all.push_back(std::move(sweep));
  }
  return all;
}

}  // namespace mpeval::bench

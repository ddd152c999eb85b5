#include "bench/speed/jobs.hpp"

#include <algorithm>

namespace mpeval::bench {

size_t Job::values() const {
  if (!is_grid()) return points;
  size_t count = 1;
  for (size_t v = 0; v < variables; ++v) count *= side;
  return count;
}

Polynomial Job::polynomial() const {
  return Polynomial::random(Ring::parse(prime), {.degrees = std::vector<std::uint64_t>(variables, side - 1)}, 1);
}

Points Job::first_points(size_t count) const { return Points::random(Ring::parse(prime), variables, count, 2); }

std::vector<std::vector<std::uint64_t>> Job::nodes() const {
  std::vector<std::vector<std::uint64_t>> lists(variables);
  for (size_t v = 0; v < variables; ++v) lists[v] = Points::random(Ring::parse(prime), 1, side, 3 + v).to_array();
  return lists;
}

std::vector<Variation> JobFamily::variations() const {
  std::vector<Variation> all;
  const auto add = [&](const std::string& label) -> Job& { return all.emplace_back(Variation{label, job}).job; };
  add("avx2").isa = "avx2";
  add("two threads").threads = 2;
  // On a short side, one more power is no neighbour: it multiplies the terms.
  if (job.side >= 32) {
    add("one power fewer").side -= 1;
    add("one power more").side += 1;
  }
  if (!job.is_grid()) {
    add("one point more").points += 1;
    add("ten times the points").points *= 10;
  }
  for (const std::string& prime : other_primes) add("another prime").prime = prime;
  return all;
}

std::vector<JobFamily> job_families(bool tiny) {
  const std::string fourier = "998244353";
  const std::vector<std::string> like_fourier{"1004535809", "1000000007"};
  const std::vector<std::string> bivariate{"flint-matrix", "flint-compose"};
  std::vector<JobFamily> families{{"bivariate", {fourier, 2, 1024, 1 << 20}, bivariate, like_fourier},
                                  {"bivariate-61", {"2^61-1", 2, 1024, 1 << 20}, bivariate, {"2^61-31"}},
                                  {"bivariate-small", {fourier, 2, 32, 1 << 22}, bivariate, like_fourier},
                                  {"trivariate", {"65521", 3, 64, 1 << 18}, {"flint-matrix"}, {"65519"}},
                                  {"eight-variables", {"65521", 8, 4, 1 << 18}, {"flint-matrix"}, {"65519"}},
                                  {"multilinear", {"2^64-2^32+1", 20, 2, 1 << 12}, {"flint-matrix"}, {"2^64-59"}},
                                  {"univariate", {fourier, 1, 1 << 20, 1 << 20}, {"flint-rows"}, like_fourier},
                                  {"grid", {fourier, 3, 256, 0}, {}, like_fourier}};
  if (!tiny) return families;
  for (JobFamily& family : families) {
    family.job.variables = std::min<size_t>(family.job.variables, 5);
    family.job.side = std::min<size_t>(family.job.side, 6);
    family.job.points = std::min<size_t>(family.job.points, 50);
  }
  return families;
}

}  // namespace mpeval::bench

// Times every algorithm that is predicted to be competitive, on many shapes and one thread, and prints CSV that sets
// each prediction beside its measurement and the planner's choice beside the best.
#include <algorithm>
#include <ctime>
#include <iostream>

#include "api/internals.hpp"

namespace mpeval {
namespace {

struct Case {
  std::string ring;
  RandomPolynomial shape;
  size_t points;
};

std::vector<std::uint64_t> cube(size_t variables, std::uint64_t degree) { return std::vector(variables, degree); }

std::vector<Case> cases() {
  std::vector<Case> all;
  for (const char* ring : {"998244353", "65521", "2^61-1"}) {
    all.insert(all.end(), {{ring, {{255}}, 1'000'000},
                           {ring, {{65535}}, 65536},
                           {ring, {cube(2, 7)}, 1'000'000},
                           {ring, {cube(2, 63)}, 300'000},
                           {ring, {cube(2, 511)}, 30'000},
                           {ring, {cube(2, 1023)}, 1},
                           {ring, {cube(2, 1023)}, 200},
                           {ring, {{3, 4000}}, 50'000},
                           {ring, {cube(3, 31)}, 50'000},
                           {ring, {cube(8, 3)}, 10'000},
                           {ring, {cube(20, 1)}, 500}});
  }
  for (const char* ring : {"GF(2^8)", "GF(2^64)", "2^255-19", "GF(2013265921)[a]/(a^4-11)", "GF(3^5)", "Z/2^64"}) {
    all.insert(all.end(), {{ring, {cube(2, 7)}, 50'000}, {ring, {cube(2, 127)}, 10'000}});
  }
  all.insert(all.end(), {{"2", {cube(20, 1), 3, {}, 8}, 1'000'000},
                         {"31", {cube(20, 2), 2, {}, 20}, 300'000},
                         {"998244353", {cube(6, 12), 12}, 50'000},
                         {"998244353", {cube(4, 1 << 30), {}, 1000}, 20'000}});
  return all;
}

double best_time(const Polynomial& f, const Points& points, const std::string& algorithm) {
  double least = 1e9;
  for (int round = 0; round < 3 && (round == 0 || least < 0.3); ++round) {
    const std::clock_t start = std::clock();
    evaluate(f, points, {.algorithm = algorithm, .threads = 1});
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}

void measure(const Case& job) {
  const Ring ring = Ring::parse(job.ring);
  const Polynomial f = Polynomial::random(ring, job.shape, 1);
  const Points points = Points::random(ring, f.variables(), job.points, 1);
  std::vector<Prediction> predictions = predict(ring, job.shape, job.points, {.threads = 1});
  const double lowest = std::ranges::find_if(predictions, &Prediction::chosen)->seconds;
  std::erase_if(predictions,
                [&](const Prediction& entry) { return !entry.refusal.empty() || entry.seconds > 5 * lowest; });
  std::vector<double> seconds;
  seconds.reserve(predictions.size());
  for (const Prediction& entry : predictions) seconds.push_back(best_time(f, points, entry.algorithm));
  for (size_t i = 0; i < seconds.size(); ++i) {
    std::cout << job.ring << ',' << f.variables() << ',' << std::ranges::max(job.shape.degrees) << ','
              << Internals::core(f).members[0].support->size() << ',' << job.points << ',' << predictions[i].algorithm
              << ',' << predictions[i].chosen << ',' << predictions[i].seconds << ',' << seconds[i] << ','
              << seconds[i] / std::ranges::min(seconds) << std::endl;
  }
}

}  // namespace
}  // namespace mpeval

int main() {
  std::cout.precision(3);
  std::cout << "ring,variables,degree,terms,points,algorithm,planned,estimated_seconds,seconds,ratio_to_best\n";
  try {
    for (const auto& job : mpeval::cases()) mpeval::measure(job);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

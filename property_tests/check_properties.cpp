#include <iostream>

#include "engine/catalog.hpp"
#include "formats/place.hpp"
#include "mpeval/properties.hpp"
#include "property_tests/algorithm_properties.hpp"

namespace mpeval {
namespace {

using testing::AlgorithmProperties;
using testing::Trial;

/// Too few cases are no failure here, since an algorithm for special jobs may take few of one property's.
bool report(std::string_view name, std::string_view statement, const Trial& trial, size_t jobs) {
  std::cout << name << ' ' << statement << ": ";
  if (trial.result == Trial::Result::failed) {
    // Wrong values are thrown too, and RapidCheck's heading would blame the algorithm for that.
    constexpr std::string_view heading = "Exception thrown with message:\n";
    std::cout << "FAILED\n"
              << trial.failure.substr(trial.failure.starts_with(heading) ? heading.size() : 0) << std::flush;
    return false;
  }
  std::cout << (jobs == 0 ? "not tried" : "passed on " + count_of(jobs, "job")) << std::endl;
  return true;
}

}  // namespace

bool check_properties(std::string_view algorithm) {
  if (algorithm == "auto") throw InputError("the properties are checked on one algorithm, and \"auto\" is none");
  const std::string_view name = find_algorithm(algorithm).name;
  AlgorithmProperties properties({name});

  const Trial agreement = properties.agree_with_the_reference();
  const AlgorithmProperties::Tally tally = properties.tally(name);
  if (!report(name, "agrees with the reference", agreement, tally.run)) return false;
  if (tally.run == 0 || !tally.is_enough()) {
    std::cout << name << " was hardly tried: FAILED\nIt refused " << count_of(tally.refused, "job")
              << ", and was predicted to be too slow for " << tally.slow << std::endl;
    return false;
  }
  const auto passes = [&](std::string_view statement, const Trial& trial) {
    return report(name, statement, trial, trial.cases);
  };
  if (!passes("is linear in the polynomial", properties.are_linear()) ||
      !passes("gives a product the product of the values", properties.respect_products()) ||
      !passes("ignores the order of points and variables", properties.ignore_the_order())) {
    return false;
  }
  const std::string failure = testing::check_tiny_polynomials(name);
  if (failure.empty()) return true;
  std::cout << name << " evaluates every tiny polynomial everywhere: FAILED\n" << failure << std::endl;
  return false;
}

}  // namespace mpeval

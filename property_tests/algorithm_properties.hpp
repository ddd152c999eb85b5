#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "property_tests/generators.hpp"
#include "property_tests/trial.hpp"

namespace mpeval::testing {

/// What holds for every algorithm, whether it is the catalog's or a registered one. An algorithm is tried only on the
/// jobs that it takes and is predicted to be quick at.
class AlgorithmProperties {
 public:
  explicit AlgorithmProperties(std::vector<std::string_view> names) : names_(std::move(names)) {}

  /// What became of the jobs for one algorithm. Those without points, or with constants only, are not counted.
  struct Tally {
    size_t run = 0;
    size_t refused = 0;
    size_t slow = 0;

    bool is_enough() const { return run >= (run + refused + slow) / 50; }
  };
  using Observer = std::function<void(std::string_view name, const RingSpec& ring)>;

  /// Each job goes to every algorithm. The observer is told of each run.
  Trial agree_with_the_reference(const Observer& observer = {});
  /// Of that property.
  Tally tally(std::string_view name) { return tallies_[name]; }

  // Each job goes to one of the algorithms.
  Trial are_linear() const;
  Trial respect_products() const;
  Trial ignore_the_order() const;

 private:
  std::string_view draw_name(const Polynomials& polynomials, size_t points) const;

  std::vector<std::string_view> names_;
  std::map<std::string_view, Tally> tallies_;
};

/// Evaluates every a + b y + c x + d x y at every point, modulo 2 and 3, as far as the algorithm takes these jobs.
/// Returns what is wrong, or "".
std::string check_tiny_polynomials(std::string_view name);

}  // namespace mpeval::testing

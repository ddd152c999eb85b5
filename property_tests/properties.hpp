#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <bit>
#include <functional>
#include <map>
#include <sstream>

#include "property_tests/generators.hpp"
#include "property_tests/trial.hpp"
#include "reference/reference.hpp"

namespace mpeval::testing {

inline void expect_passed(const Trial& trial) {
  if (trial.result != Trial::Result::passed) ADD_FAILURE() << trial.report;
}

/// Checks a property on `rounds` times RapidCheck's usual number of cases.
inline void check_property(const std::function<void()>& property, int rounds = 1) {
  expect_passed(try_property(property, rounds));
}

/// The cases that a property has really run. One that leaves out cases by their predicted time says what it must still
/// reach, so that a change of a cost model cannot drop the hard ones unseen.
class Coverage {
 public:
  using Kinds = std::vector<std::string>;
  static inline const Kinds fields{"binary field", "small prime", "word prime", "multiword prime",
                                   "odd extension field"};
  static inline const Kinds other_rings{"power of two", "composite", "extension with zero divisors"};

  void add(std::string_view subject, const std::string& kind) { ++counts_[{std::string(subject), kind}]; }
  void add(std::string_view subject, const RingSpec& ring) { add(subject, kind_of(ring)); }
  void add_depth(std::string_view subject, std::uint64_t depth) { add(subject, "depth " + std::to_string(depth)); }

  /// A kind should be asked for only if the usual number of cases gives it ten or more, so that any seed gives one.
  /// With fewer cases than usual, nothing is asked.
  void expect(std::string_view subject, const Kinds& kinds) const {
    if (rc::detail::configuration().testParams.maxSuccess < rc::detail::TestParams().maxSuccess) return;
    for (const std::string& kind : kinds)
      EXPECT_TRUE(counts_.contains({std::string(subject), kind})) << subject << " had no case of: " << kind;
  }

 private:
  static std::string kind_of(const RingSpec& ring) {
    if (ring.is_field && ring.is_binary()) return fields[0];
    if (ring.is_extension()) return ring.is_field ? fields[4] : other_rings[2];
    if (ring.is_field) return fields[ring.digit_bits() <= 30 ? 1 : ring.width() == 1 ? 2 : 3];
    size_t ones = 0;
    for (const Word word : ring.characteristic) ones += std::popcount(word);
    return other_rings[ones == 1 ? 0 : 1];
  }

  std::map<std::pair<std::string, std::string>, size_t> counts_;
};

inline Isa draw_level() { return vector_levels()[draw(0, vector_levels().size() - 1)]; }

}  // namespace mpeval::testing

#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <functional>
#include <sstream>

#include "property_tests/generators.hpp"
#include "reference/reference.hpp"

namespace mpeval::testing {

/// Checks a property on `rounds` times RapidCheck's usual number of cases.
inline void check_property(const std::function<void()>& property, int rounds = 1) {
  rc::detail::TestParams parameters = rc::detail::configuration().testParams;
  parameters.maxSuccess *= rounds;
  const rc::detail::TestResult result =
      rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata(), parameters);
  if (result.is<rc::detail::SuccessResult>()) return;
  std::ostringstream message;
  printResultMessage(result, message);
  ADD_FAILURE() << message.str();
}

inline Isa draw_level() { return vector_levels()[draw(0, vector_levels().size() - 1)]; }

}  // namespace mpeval::testing

#include "property_tests/trial.hpp"

#include <rapidcheck.h>

#include <sstream>

namespace mpeval::testing {

Trial try_property(const std::function<void()>& property, int rounds) {
  using namespace rc::detail;
  TestParams parameters = configuration().testParams;
  parameters.maxSuccess *= rounds;
  const TestResult result = checkTestable([&] { property(); }, TestMetadata(), parameters);
  std::ostringstream report;
  printResultMessage(result, report);
  if (SuccessResult passed{}; result.match(passed)) return {Trial::Result::passed, passed.numSuccess, "", report.str()};
  if (GaveUpResult left{}; result.match(left)) return {Trial::Result::gave_up, left.numSuccess, "", report.str()};
  FailureResult failed{.description = report.str()};
  result.match(failed);
  return {Trial::Result::failed, failed.numSuccess, failed.description, report.str()};
}

}  // namespace mpeval::testing

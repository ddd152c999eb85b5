#pragma once

#include <functional>
#include <string>

namespace mpeval::testing {

/// What RapidCheck found of a property.
struct Trial {
  /// It gives up when too many cases miss a precondition.
  enum class Result { passed, gave_up, failed } result = Result::failed;
  /// The cases that passed.
  int cases = 0;
  /// What the shrunk case failed with, and its log.
  std::string failure;
  /// RapidCheck's whole report, with each number that was drawn.
  std::string report;
};

/// Tries a property on `rounds` times RapidCheck's usual number of cases.
Trial try_property(const std::function<void()>& property, int rounds = 1);

}  // namespace mpeval::testing

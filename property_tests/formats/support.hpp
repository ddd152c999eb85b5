#pragma once

#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <vector>

#include "api/sources.hpp"

namespace mpeval::testing {

/// The files f and p, as `mpeval eval` would get them.
struct Case {
  std::string polynomial;
  std::string points = "1,2\n3,4\n";
  /// The output, or a part of the error's message.
  std::string expected = "9\n8\n";
  std::string ring = "101";
  std::vector<std::string> variables;
  Elements elements = Elements::automatic;
  FirstRow first_row = FirstRow::automatic;
};

inline std::string output_of(const Case& given) {
  const std::optional<Ring> ring = given.ring.empty() ? std::nullopt : std::optional(Ring::parse(given.ring));
  const auto [f, points] =
      read_problem(ring, Input::from_bytes("f", given.polynomial), Input::from_bytes("p", given.points),
                   {.variables = given.variables, .elements = given.elements, .first_row = given.first_row});
  std::ostringstream out;
  evaluate(f, points, {.algorithm = "reference"}).write(out, given.elements);
  return out.str();
}

inline std::string describe(const Case& given) {
  return quote(given.polynomial) + " at " + quote(given.points) + " over " + given.ring;
}

inline void expect_values(const std::vector<Case>& cases) {
  for (const Case& given : cases) {
    try {
      EXPECT_EQ(output_of(given), given.expected) << describe(given);
    } catch (const Error& error) {
      ADD_FAILURE() << describe(given) << ": " << error.what();
    }
  }
}

template <class Refusal = InputError>
void expect_refusals(const std::vector<Case>& cases) {
  for (const Case& given : cases) {
    try {
      const std::string output = output_of(given);
      ADD_FAILURE() << describe(given) << " was read, and gave " << output;
    } catch (const Error& error) {
      const bool is_expected = std::string(error.what()).find(given.expected) != std::string::npos;
      EXPECT_TRUE(is_expected && dynamic_cast<const Refusal*>(&error) != nullptr)
          << describe(given) << ": " << error.what();
    }
  }
}

inline std::string repeated(const std::string& piece, size_t count) {
  std::string text;
  while (count-- > 0) text += piece;
  return text;
}

}  // namespace mpeval::testing

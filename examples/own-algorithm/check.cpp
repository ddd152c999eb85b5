// Runs mpeval's property tests. With --wrong it shows how they fail, on a variant with a planted mistake.
#include <iostream>
#include <mpeval/properties.hpp>
#include <utility>

#include "power_table.hpp"

using namespace mpeval::extend;

/// Computes a sixth power where a seventh belongs.
Algorithm with_a_mistake(Algorithm algorithm) {
  algorithm.prepare = [right = algorithm.prepare](const Job& job, std::vector<Terms> polynomials) {
    for (std::uint64_t& exponent : polynomials[0].exponents) {
      if (exponent == 7) exponent = 6;
    }
    return right(job, std::move(polynomials));
  };
  return algorithm;
}

int main(int argc, char** argv) {
  const bool is_wrong = argc == 2 && std::string_view(argv[1]) == "--wrong";
  if (argc > 1 && !is_wrong) {
    std::cerr << "usage: check [--wrong]\n";
    return 2;
  }
  register_algorithm(is_wrong ? with_a_mistake(power_table()) : power_table());
  return mpeval::check_properties("power-table") ? 0 : 1;
}

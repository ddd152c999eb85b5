#include "cli/shape.hpp"

namespace mpeval::cli {

Parameter ShapeOptions::variables_option() { return count_option("--variables", "The number of variables", variables); }

void ShapeOptions::add_to(Command& command) {
  command.parameters.insert(command.parameters.end(),
                            {variables_option(),
                             {"--degree", "N[,N...]", "The largest exponent, for all variables or for each",
                              [this](const std::string& value) {
                                for (const std::string& item : split_list(value))
                                  given.degrees.push_back(parse_count(item, "--degree"));
                              }},
                             count_option("--total-degree", "The largest total degree", given.total_degree),
                             count_option("--terms", "Draw this many monomials, instead of taking all", given.terms),
                             count_option("--polynomials", "The number of polynomials (default: 1)", polynomials)});
}

size_t ShapeOptions::variable_count(size_t names) const {
  const size_t implied = names == 0 ? given.degrees.size() : names;
  if (!variables && implied == 0) throw InputError("give the number of variables with --variables");
  if (variables > size_t{1} << 20) throw LimitError("there are more variables than the limit of 2^20");
  return variables.value_or(implied);
}

RandomPolynomial ShapeOptions::shape(size_t names) const {
  const size_t n = variable_count(names);
  if (given.degrees.empty() && !given.total_degree) throw InputError("give --degree or --total-degree");
  if (given.degrees.size() > 1 && given.degrees.size() != n) {
    throw InputError("--degree must be one number, or one for each of the " + std::to_string(n) + " variables");
  }
  RandomPolynomial result = given;
  result.degrees.resize(n, given.degrees.empty() ? *given.total_degree : given.degrees[0]);
  result.polynomials = polynomials.value_or(1);
  return result;
}

}  // namespace mpeval::cli

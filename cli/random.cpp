#include <memory>

#include "cli/parameters.hpp"

namespace mpeval::cli {
namespace {

struct Random {
  Notation notation;
  std::optional<std::uint64_t> variables;
  std::optional<std::uint64_t> seed;
  std::optional<std::uint64_t> count;
  RandomPolynomial shape;

  size_t variable_count() const {
    const size_t implied =
        notation.reading.variables.empty() ? shape.degrees.size() : notation.reading.variables.size();
    if (!variables && implied == 0) throw InputError("give the number of variables with --variables");
    if (variables > size_t{1} << 20) throw LimitError("there are more variables than the limit of 2^20");
    return variables.value_or(implied);
  }

  template <class Result>
  void write(const Result& result) const {
    const std::vector<std::string>& names = notation.reading.variables;
    notation.write(names.empty() ? result : result.with_names(names));
  }

  void polynomial() {
    const size_t n = variable_count();
    if (shape.degrees.empty() && !shape.total_degree) throw InputError("give --degree or --total-degree");
    if (shape.degrees.size() > 1 && shape.degrees.size() != n) {
      throw InputError("--degree must be one number, or one for each of the " + std::to_string(n) + " variables");
    }
    shape.degrees.resize(n, shape.degrees.empty() ? *shape.total_degree : shape.degrees[0]);
    shape.polynomials = count.value_or(1);
    write(Polynomial::random(notation.required_ring(), shape, seed.value_or(1)));
  }

  void points() const {
    write(Points::random(notation.required_ring(), variable_count(), count.value_or(0), seed.value_or(1)));
  }

  void add_to(Command& command) {
    command.parameters.push_back(count_option("--variables", "The number of variables", variables));
    command.parameters.push_back(count_option("--seed", "The same seed gives the same data (default: 1)", seed));
    notation.add_to(command);
  }
};

}  // namespace

Command random_command() {
  const auto random = std::make_shared<Random>();
  Command polynomial{"polynomial",
                     "Write polynomials with uniform coefficients",
                     "mpeval random polynomial --ring 998244353 --variables 2 --degree 1023 -o f.npy",
                     {{"--degree", "N[,N...]", "The largest exponent, for all variables or for each",
                       [random](const std::string& value) {
                         for (const std::string& item : split_list(value))
                           random->shape.degrees.push_back(parse_count(item, "--degree"));
                       }},
                      count_option("--total-degree", "The largest total degree", random->shape.total_degree),
                      count_option("--terms", "Draw this many monomials, instead of taking all", random->shape.terms),
                      count_option("--polynomials", "The number of polynomials (default: 1)", random->count)},
                     [random] { random->polynomial(); }};
  Command points{"points",
                 "Write uniform points",
                 "mpeval random points --ring 998244353 --variables 2 --points 1e6 -o points.npy",
                 {count_option("--points", "The number of points", random->count)},
                 [random] { random->points(); }};
  points.parameters[0].required = true;
  random->add_to(polynomial);
  random->add_to(points);
  return {"random", "Write seeded test data", points.example, {}, {}, {polynomial, points}};
}

}  // namespace mpeval::cli

#include <memory>

#include "cli/shape.hpp"

namespace mpeval::cli {
namespace {

struct Random {
  Notation notation;
  ShapeOptions size;
  std::optional<std::uint64_t> seed;
  std::optional<std::uint64_t> count;

  const std::vector<std::string>& names() const { return notation.reading.variables; }

  template <class Result>
  void write(const Result& result) const {
    notation.write(names().empty() ? result : result.with_names(names()));
  }

  void polynomial() const {
    write(Polynomial::random(notation.required_ring(), size.shape(names().size()), seed.value_or(1)));
  }

  void points() const {
    write(Points::random(notation.required_ring(), size.variable_count(names().size()), count.value_or(0),
                         seed.value_or(1)));
  }

  void add_to(Command& command) {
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
                     {},
                     [random] { random->polynomial(); }};
  Command points{"points",
                 "Write uniform points",
                 "mpeval random points --ring 998244353 --variables 2 --points 1e6 -o points.npy",
                 {count_option("--points", "The number of points", random->count), random->size.variables_option()},
                 [random] { random->points(); }};
  points.parameters[0].required = true;
  random->size.add_to(polynomial);
  random->add_to(polynomial);
  random->add_to(points);
  return {"random", "Write seeded test data", points.example, {}, {}, {polynomial, points}};
}

}  // namespace mpeval::cli

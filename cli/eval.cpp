#include <memory>

#include "cli/parameters.hpp"
#include "cli/stats.hpp"

namespace mpeval::cli {
namespace {

struct Eval {
  std::string polynomial_file;
  std::string points_file;
  Notation notation;
  Computation computation;

  void run() const {
    Stopwatch stopwatch;
    const auto [polynomial, points] = read_problem(notation.ring, polynomial_file, points_file, notation.reading);
    notation.check_output(polynomial.ring());
    const double read_seconds = stopwatch.lap();
    const Values values = evaluate(polynomial, points, computation.options);
    stopwatch.lap();
    notation.write(values);
    if (computation.stats) print_stats(values.statistics(), read_seconds, stopwatch.lap());
  }
};

}  // namespace

Command eval_command() {
  const auto eval = std::make_shared<Eval>();
  Command command{
      "eval",
      "Evaluate polynomials at points: a line per point, a column per polynomial",
      "mpeval eval --ring 'GF(65537)' f.txt points.csv",
      {file_argument("POLY", "Polynomials as text, .npy or msolve input; - is standard input", eval->polynomial_file),
       file_argument("POINTS", "Points as a table, a list or .npy", eval->points_file)},
      [eval] { eval->run(); }};
  eval->notation.add_to(command, false);
  eval->computation.add_to(command);
  return command;
}

}  // namespace mpeval::cli

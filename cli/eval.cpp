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
    const auto problem = StreamedProblem::open(notation.ring, polynomial_file, points_file, notation.reading);
    const Elements elements = notation.reading.elements;
    const StreamStatistics statistics = notation.output.empty()
                                            ? problem.write(std::cout, computation.options, elements)
                                            : problem.save(notation.output, computation.options, elements);
    flush_output();
    if (computation.stats) print_stats(statistics, statistics.read_seconds, statistics.write_seconds);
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
  command.parameters.push_back(eval->notation.first_row_option());
  eval->computation.add_to(command, &eval->notation.reading);
  return command;
}

}  // namespace mpeval::cli

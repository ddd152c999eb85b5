#include <memory>

#include "cli/grid_parameters.hpp"
#include "cli/stats.hpp"

namespace mpeval::cli {
namespace {

struct GridEvaluation {
  std::string polynomial_file;
  std::optional<std::string> forms_file;
  GridParameters parameters;
  Notation notation;
  Computation computation;

  void run() const {
    Stopwatch stopwatch;
    // With --affine, the grid is in the variables of the forms, and --vars names those of the polynomial.
    ReadOptions reading = notation.reading;
    std::optional<Polynomial> outer;
    if (forms_file) {
      check_one_standard_input({polynomial_file, forms_file, parameters.nodes_file});
      outer = read_polynomial(notation.ring, polynomial_file, reading);
      reading.variables.clear();
    }
    const auto [inner, whole] = read_grid_problem(outer ? outer->ring() : notation.ring,
                                                  forms_file.value_or(polynomial_file), parameters.nodes_file, reading);
    const Grid grid = parameters.trim(whole);
    notation.check_output(grid.ring());
    const double read_seconds = stopwatch.lap();

    const Options& options = computation.options;
    std::optional<Points> points;
    if (parameters.with_points) points = outer ? image(inner, grid) : grid.points();
    const Polynomial polynomial = outer ? substitute(*outer, inner, options) : inner;
    const double prepare_seconds = stopwatch.lap();
    const Values values = evaluate(polynomial, grid, options);
    stopwatch.lap();
    notation.write(points ? values.with_points(*points) : values);
    Statistics statistics = values.statistics();
    statistics.prepare_seconds += prepare_seconds;
    if (computation.stats) print_stats(statistics, read_seconds, stopwatch.lap());
  }

  Points image(const Polynomial& forms, const Grid& grid) const {
    Options silent = computation.options;
    silent.on_note = {};
    const Values coordinates = evaluate(forms, grid, silent);
    return Points::from_array(grid.ring(), forms.size(), coordinates.to_array(), grid.ring().words());
  }
};

}  // namespace

Command grid_command() {
  const auto job = std::make_shared<GridEvaluation>();
  Command command{
      "grid",
      "Evaluate polynomials on a grid: a line per point, last variable fastest",
      "mpeval grid --ring 'GF(65537)' f.txt --nodes nodes.txt",
      {file_argument("POLY", "Polynomials as text, .npy or msolve input; - is standard input", job->polynomial_file),
       {"--affine", "FILE", "Evaluate on the grid's image under these forms of degree 1, one per variable of POLY",
        [job](const std::string& value) { job->forms_file = value; }}},
      [job] { job->run(); }};
  job->parameters.add_to(command);
  job->notation.add_to(command, false);
  job->computation.add_to(command, &job->notation.reading);
  return command;
}

}  // namespace mpeval::cli

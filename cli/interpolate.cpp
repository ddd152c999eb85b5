#include <memory>

#include "cli/grid_parameters.hpp"
#include "cli/stats.hpp"

namespace mpeval::cli {
namespace {

struct Interpolation {
  std::string values_file;
  GridParameters parameters;
  Notation notation;
  Computation computation;

  void run() const {
    Stopwatch stopwatch;
    check_one_standard_input({values_file, parameters.nodes_file});
    const Ring& ring = notation.required_ring();
    notation.check_output(ring);
    Values values = Values::read(ring, values_file, notation.reading);
    // A lone line is a list of values, unless the grid is a single point.
    const bool is_line = values.rows() == 1 && values.columns() > 1 && !parameters.with_points;
    const Grid grid = read_grid(ring, is_line ? values.columns() : values.rows());
    if (is_line && grid.size() != 1) values = Values::from_array(ring, 1, values.to_array(), ring.words());
    values = without_points(values, grid);
    const double read_seconds = stopwatch.lap();

    Statistics statistics;
    const Polynomial polynomial = interpolate(values, grid, computation.options, &statistics);
    stopwatch.lap();
    notation.write(polynomial);
    if (computation.stats) print_stats(statistics, read_seconds, stopwatch.lap());
  }

  void note(const std::string& remark) const {
    if (notation.reading.on_note) notation.reading.on_note(values_file + ": " + remark);
  }

  Grid read_grid(const Ring& ring, std::uint64_t points) const {
    if (parameters.nodes_file) return parameters.trim(Grid::read(ring, *parameters.nodes_file, notation.reading));
    const auto all = [&](size_t variables) { return parameters.trim(Grid::all(ring, variables)); };
    const std::vector<std::string>& names = notation.reading.variables;
    if (!names.empty()) return all(names.size()).with_names(names);
    // The fewest variables that have so many points. Each adds a point, unless the total degree is 0.
    size_t enough = 1;
    while (all(enough).size() < points && parameters.total_degree != 0U) enough *= 2;
    for (size_t step = enough / 4; step > 0; step /= 2) enough -= all(enough - step).size() >= points ? step : 0;
    note("taking a grid in " + std::to_string(enough) + (enough == 1 ? " variable" : " variables"));
    return all(enough);
  }

  /// A wrong number of rows is left for interpolate() to report.
  Values without_points(const Values& values, const Grid& grid) const {
    if (values.rows() != grid.size()) return values;
    const std::optional<Values> rest =
        values.columns() > grid.variables() ? values.without_points(grid.points()) : std::nullopt;
    if (parameters.with_points && rest) return *rest;
    if (parameters.with_points) {
      throw InputError(values_file +
                       ": with --with-points, each line must be a point of the grid and then its values, " +
                       "in the order of `mpeval grid`");
    }
    if (rest) note("the first columns are the grid's points, and are taken as values; --with-points skips them");
    return values;
  }
};

}  // namespace

Command interpolate_command() {
  const auto job = std::make_shared<Interpolation>();
  Command command{
      "interpolate",
      "Find the polynomials that take given values on a grid",
      "mpeval interpolate --ring 'GF(65537)' values.txt --nodes nodes.txt",
      {file_argument("VALUES", "Values as `mpeval grid` writes them; - is standard input", job->values_file)},
      [job] { job->run(); }};
  job->parameters.add_to(command);
  job->notation.add_to(command);
  command.parameters.push_back(job->notation.first_row_option());
  job->computation.add_to(command, &job->notation.reading);
  return command;
}

}  // namespace mpeval::cli

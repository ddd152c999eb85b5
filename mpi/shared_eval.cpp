#include "mpi/shared_eval.hpp"

#include "cli/stats.hpp"
#include "mpi/shared_draft.hpp"
#include "mpi/shared_input.hpp"

namespace mpeval::mpi {
namespace {

/// The slowest rank's times, and the operations of all.
void print_joint_stats(const World& world, StreamStatistics statistics) {
  for (double* seconds : {&statistics.read_seconds, &statistics.prepare_seconds, &statistics.evaluate_seconds,
                          &statistics.write_seconds}) {
    *seconds = world.largest(*seconds);
  }
  statistics.operations = world.sum(statistics.operations);
  statistics.phases = world.sum(statistics.phases);
  statistics.details["ranks"] = static_cast<std::uint64_t>(world.size());
  if (world.is_first()) cli::print_stats(statistics, statistics.read_seconds, statistics.write_seconds);
}

}  // namespace

cli::Command SharedEval::command() {
  cli::Command command = cli::eval_command();
  command.example = "mpirun -n 4 mpeval-mpi eval --ring 'GF(65537)' f.npy points.npy -o values.npy";
  command.parameters = {cli::file_argument("POLY", command.parameters[0].help, polynomial_file_),
                        cli::file_argument("POINTS", command.parameters[1].help, points_file_)};
  notation_.add_to(command, false);
  command.parameters.push_back(notation_.first_row_option());
  computation_.add_to(command, &notation_.reading);
  command.run = [this] { asked_ = true; };
  return command;
}

void SharedEval::run(const World& world) {
  if (!world.all(asked_)) return;
  Options& options = computation_.options;
  const unsigned processors = world.share_of_processors();
  if (options.threads == 0) options.threads = processors;

  world.together([&] {
    const std::optional<int> descriptor = find_destination(notation_.output).descriptor;
    if (!world.is_first() || !descriptor || world.inherited(*descriptor)) return;
    throw InputError(notation_.output + ": the launcher did not pass this descriptor on; name a file, or omit -o");
  });
  share_input(world, polynomial_file_);
  share_input(world, points_file_);
  std::optional<StreamedProblem> opened;
  world.together([&] {
    opened = StreamedProblem::open(notation_.ring, polynomial_file_, points_file_, notation_.reading);
    if (world.is_first()) notation_.check_output(opened->polynomial().ring());
  });
  const StreamedProblem& problem = opened.value();
  if (!world.agree_on(problem.size()) || !world.agree_on(problem.polynomial().size())) {
    world.together(
        [&] { throw InputError("the ranks see different files as " + polynomial_file_ + " and " + points_file_); });
  }

  StreamStatistics statistics;
  const auto write_own_rows = [&](const std::filesystem::path& file) {
    const auto [first, count] = world.share(problem.size());
    if (count != 0 || world.is_first()) statistics = problem.save_rows(file, first, count, options);
  };
  const std::filesystem::path output = notation_.output;
  if (output.extension() != ".npy" || !write_shared_file(world, output, write_own_rows)) {
    statistics = write_gathered(world, problem);
  }
  if (computation_.stats) print_joint_stats(world, statistics);
}

StreamStatistics SharedEval::write_gathered(const World& world, const StreamedProblem& problem) const {
  const Polynomial& polynomial = problem.polynomial();
  const Ring& ring = polynomial.ring();
  const std::uint64_t row_words = polynomial.size() * ring.words();
  StreamStatistics statistics;
  std::vector<std::uint64_t> words;
  world.together([&] {
    const auto [first, count] = world.share(problem.size());
    if (count == 0 && !world.is_first()) return;
    if (world.is_first()) words.reserve(problem.size() * row_words);
    cli::Stopwatch reading;
    const Points points = problem.points(first, count);
    const double read_seconds = reading.lap();
    const Values values = evaluate(polynomial, points, computation_.options);
    statistics = {values.statistics(), read_seconds};
    const std::vector<std::uint64_t> own = values.to_array();
    words.assign(own.begin(), own.end());
    if (world.is_first()) words.resize(problem.size() * row_words);
  });
  cli::Stopwatch writing;
  world.gather(words, problem.size(), row_words);
  world.together([&] {
    if (world.is_first()) notation_.write(Values::from_array(ring, polynomial.size(), words, ring.words()));
  });
  statistics.write_seconds = writing.lap();
  return statistics;
}

}  // namespace mpeval::mpi

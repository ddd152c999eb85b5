#include <iostream>
#include <sstream>

#include "cli/program.hpp"
#include "mpi/shared_eval.hpp"

int main(int argc, char** argv) {
  using namespace mpeval;
  const mpi::World world(argc, argv);
  // Every rank has the same notes and the same help, so only the first prints.
  std::ostringstream unheard;
  std::streambuf* const out = std::cout.rdbuf();
  std::streambuf* const errors = std::cerr.rdbuf();
  if (!world.is_first()) {
    std::cout.rdbuf(unheard.rdbuf());
    std::cerr.rdbuf(unheard.rdbuf());
  }
  std::optional<cli::Failure> failure;
  try {
    mpi::SharedEval eval;
    cli::Command root{.name = "mpeval-mpi",
                      .summary = "Evaluates multivariate polynomials at many points, which MPI ranks share",
                      .subcommands = {eval.command()}};
    root.example = root.subcommands[0].example;
    world.together([&] { cli::parse_and_run(root, argc, argv); });
    eval.run(world);
  } catch (const std::exception&) {
    failure = cli::current_failure();
  }
  std::cout.rdbuf(out);
  std::cerr.rdbuf(errors);
  if (!failure) return 0;
  std::cerr << "mpeval: " + failure->message + '\n';
  mpi::World::abort(failure->exit_code);
}

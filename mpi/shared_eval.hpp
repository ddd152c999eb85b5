#pragma once

#include "cli/parameters.hpp"
#include "mpi/world.hpp"

namespace mpeval::mpi {

/// `mpeval eval`, with the points shared among the ranks.
class SharedEval {
 public:
  /// Has the parameters of cli::eval_command(). Running it only notes that it was asked for, so that the ranks can
  /// agree on their arguments before they start. It must not outlive this object.
  cli::Command command();
  /// Does what the command was asked to do, if anything.
  void run(const World& world);

 private:
  /// Each rank evaluates its points in memory, and the first writes all the values.
  StreamStatistics write_gathered(const World& world, const StreamedProblem& problem) const;

  bool asked_ = false;
  std::string polynomial_file_;
  std::string points_file_;
  cli::Notation notation_;
  cli::Computation computation_;
};

}  // namespace mpeval::mpi

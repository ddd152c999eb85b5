#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "bench/harness/provenance.hpp"
#include "bench/harness/record.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bench {
namespace {

/// Small enough for a laptop, and the same everywhere so that algorithms make the same choices.
constexpr std::uint64_t memory_limit = std::uint64_t{4} << 30;

int run(int argc, char** argv) {
  const std::vector<Sweep> all = sweeps();
  std::vector<std::string> known(all.size());
  std::ranges::transform(all, known.begin(), &Sweep::name);

  std::string folder;
  std::vector<std::string> names = known;
  std::string budget = "quick";
  std::string commit = "unknown";
  std::string clock = "wall";
  std::string kept_journal;
  std::uint64_t seed = 1;
  CLI::App app("Times mpeval's algorithms beside their peers, checks the values, and writes a CSV file per sweep");
  app.add_option("folder", folder, "Where to write")->required();
  app.add_option("sweeps", names, "Which sweeps to run (default: all)")->check(CLI::IsMember(known));
  app.add_option("--budget", budget, "smoke, quick or full")->capture_default_str();
  app.add_option("--seed", seed, "Seed of the coefficients, points and samples")->capture_default_str();
  app.add_option("--clock", clock, "processor leaves out the time that other programs take")
      ->check(CLI::IsMember({"wall", "processor"}))
      ->capture_default_str();
  app.add_option("--commit", commit, "The commit to record");
  app.add_option("--journal", kept_journal,
                 "Where to keep finished measurements for resuming (default: in the folder, until the run ends)");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }

  Conditions conditions{find_budget(budget), {.isa = choose_isa(), .threads = 1, .memory = memory_limit}, seed};
  conditions.clock = clock == "wall" ? Clock::wall : Clock::processor;
  const std::string build = build_digest(argv[0]);
  const std::string journal_path = kept_journal.empty() ? folder + "/unfinished.journal" : kept_journal;
  Journal journal(journal_path, conditions_digest(conditions, build));
  if (journal.size() > 0) std::cerr << "Resuming after " << journal.size() << " measurements\n";
  if (journal.foreign() > 0) {
    std::cerr << "Not using " << journal.foreign()
              << " measurements of another build, machine, budget, clock or seed\n";
  }

  std::cerr.precision(3);
  for (const Sweep& sweep : all) {
    if (std::ranges::count(names, sweep.name) == 0) continue;
    conditions.settings.reuse = sweep.reused ? Reuse::polynomials : Reuse::none;
    conditions.settings.one_off = sweep.one_off;
    conditions.settings.depth = sweep.depth;
    record_sweep(sweep, contenders(sweep.peers, sweep.algorithms), conditions, provenance(conditions, commit, build),
                 folder, std::cerr, &journal);
  }
  if (kept_journal.empty()) std::filesystem::remove(journal_path);
  return 0;
}

}  // namespace
}  // namespace mpeval::bench

int main(int argc, char** argv) {
  // Like the memory limit, the costs are the same everywhere.
  setenv("MPEVAL_TUNING", "none", /*overwrite=*/1);
  try {
    return mpeval::bench::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "mpeval-sweep: " << error.what() << '\n';
    return dynamic_cast<const mpeval::InputError*>(&error) != nullptr ? 2 : 1;
  }
}

#include <dlfcn.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdlib>
#include <iomanip>
#include <iostream>

#include "bench/harness/file/sweep_file.hpp"
#include "bench/harness/provenance.hpp"
#include "bench/harness/record.hpp"
#include "mpeval/errors.hpp"
#include "mpeval/sweep.hpp"

namespace mpeval::bench {
namespace {

struct Arguments {
  std::string folder;
  std::vector<std::string> sweeps;
  std::string budget = "quick";
  std::optional<double> limit;
  std::uint64_t seed = 1;
  std::string clock = "wall";
  std::string commit = "unknown";
  std::string journal;
  bool lists = false;
  bool only_checks = false;
  std::string shown;
};

void declare(CLI::App& app, Arguments& arguments) {
  app.add_option("folder", arguments.folder, "Where to write");
  app.add_option("sweeps", arguments.sweeps, "TOML files, or names of built-in sweeps (default: all of those)");
  app.add_flag("--list", arguments.lists, "List the built-in sweeps");
  app.add_option("--show", arguments.shown, "Print the file of a built-in sweep")->type_name("NAME");
  app.add_flag("--check", arguments.only_checks, "Check the sweeps' files, and run nothing");
  app.add_option("--budget", arguments.budget, "smoke, quick or full")->capture_default_str();
  app.add_option("--limit", arguments.limit, "Skip a call that takes longer (default: the budget's limit)")
      ->type_name("SECONDS");
  app.add_option("--seed", arguments.seed, "The first seed of the coefficients, points and samples")
      ->capture_default_str();
  app.add_option("--clock", arguments.clock, "processor leaves out the time that other programs take")
      ->check(CLI::IsMember({"wall", "processor"}))
      ->capture_default_str();
  app.add_option("--commit", arguments.commit, "The commit to record");
  app.add_option("--journal", arguments.journal,
                 "Where to keep finished measurements for resuming (default: in the folder, until the run ends)");
  app.set_version_flag("--version", MPEVAL_VERSION);
  app.footer("mpeval-report FOLDER OUT then fits, judges and draws. The manual's sweeps.md describes a sweep's file.");
}

/// All of them are read before any runs.
std::vector<Sweep> read_sweeps(std::vector<std::string> names) {
  if (names.empty()) {
    for (const auto& entry : built_in_sweeps()) names.push_back(entry.first);
  }
  std::vector<Sweep> sweeps;
  for (const std::string& name : names) {
    Sweep sweep = find_sweep(name);
    const auto twin = std::ranges::find(sweeps, sweep.name, &Sweep::name);
    if (twin == sweeps.end()) {
      sweeps.push_back(std::move(sweep));
    } else if (twin->text != sweep.text) {
      throw InputError(name + ": an earlier sweep has the name '" + sweep.name + "' too");
    }
  }
  return sweeps;
}

Conditions conditions_of(const Arguments& arguments, const std::vector<Sweep>& sweeps) {
  Conditions conditions{find_budget(arguments.budget), choose_isa(), arguments.seed,
                        arguments.clock == "wall" ? Clock::wall : Clock::processor};
  if (arguments.limit) {
    if (!(*arguments.limit > 0 && *arguments.limit < 1e7))
      throw InputError("--limit takes seconds above 0 and below 10^7");
    conditions.budget.limit_seconds = *arguments.limit;
    conditions.budget.target_seconds = std::min(conditions.budget.target_seconds, *arguments.limit);
  }
  for (const Sweep& sweep : sweeps) {
    const auto has_threads = [](const Workload& workload) { return workload.settings.threads > 1; };
    if (conditions.clock == Clock::processor && std::ranges::any_of(sweep.workloads, has_threads)) {
      throw InputError("--clock processor cannot time the sweep '" + sweep.name + "', which has several threads");
    }
  }
  return conditions;
}

/// FLINT may be built on OpenBLAS, which would use every core.
void keep_peers_on_one_thread() {
  void* const set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
  if (set_threads != nullptr) reinterpret_cast<void (*)(int)>(set_threads)(1);
}

void record_all(const std::vector<Sweep>& sweeps, const Conditions& conditions, const Arguments& arguments,
                const std::string& program) {
  for (const Sweep& sweep : sweeps) check_nothing_is_lost(sweep, arguments.folder);
  keep_peers_on_one_thread();
  const std::string build = build_digest(program);
  const std::string journal_path =
      arguments.journal.empty() ? arguments.folder + "/unfinished.journal" : arguments.journal;
  Journal journal(journal_path, conditions_digest(conditions, build));
  if (journal.size() > 0) std::cerr << "Resuming after " << journal.size() << " measurements\n";
  if (journal.foreign() > 0) {
    std::cerr << "Not using " << journal.foreign()
              << " measurements of another build, machine, budget, clock or seed\n";
  }
  std::cerr << std::setprecision(3);
  for (const Sweep& sweep : sweeps) {
    record_sweep(sweep, conditions,
                 provenance(conditions, arguments.commit, build, sweep.seeds, copy_digest(sweep, arguments.folder)),
                 arguments.folder, std::cerr, &journal);
  }
  if (arguments.journal.empty()) std::filesystem::remove(journal_path);
}

void run(Arguments arguments, const std::string& program) {
  if (!arguments.shown.empty()) {
    std::cout << find_sweep(arguments.shown).text;
    return;
  }
  if (arguments.lists) {
    for (const Sweep& sweep : read_sweeps({}))
      std::cout << std::left << std::setw(29) << sweep.name << ' ' << sweep.about << '\n';
    return;
  }
  std::error_code missing;
  const bool is_file = arguments.folder.ends_with(".toml") && !std::filesystem::is_directory(arguments.folder, missing);
  if (arguments.only_checks && (is_file || built_in_sweeps().contains(arguments.folder))) {
    arguments.sweeps.insert(arguments.sweeps.begin(), arguments.folder);
  } else if (!arguments.only_checks && (is_file || arguments.folder.empty())) {
    throw InputError("the first argument is the folder to write to, as in: mpeval-sweep runs mine.toml");
  }
  const std::vector<Sweep> sweeps = read_sweeps(arguments.sweeps);
  const Conditions conditions = conditions_of(arguments, sweeps);
  for (const Sweep& sweep : sweeps) {
    for (const std::string& warning : sweep.warnings) std::cerr << "mpeval-sweep: warning: " << warning << '\n';
    const size_t jobs = sweep.workloads.size();
    if (arguments.only_checks) std::cout << sweep.name << ": " << jobs << (jobs == 1 ? " job\n" : " jobs\n");
  }
  if (!arguments.only_checks) record_all(sweeps, conditions, arguments, program);
}

}  // namespace
}  // namespace mpeval::bench

int mpeval::run_sweeps(int argc, char** argv) {
  // Like the memory limit, the costs are the same everywhere.
  setenv("MPEVAL_TUNING", "none", /*overwrite=*/1);
  try {
    bench::Arguments arguments;
    CLI::App app("Times and counts algorithms on growing jobs, checks their values, and writes a CSV file per sweep");
    bench::declare(app, arguments);
    try {
      app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      return app.exit(error) == 0 ? 0 : 2;
    }
    bench::run(std::move(arguments), argv[0]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "mpeval-sweep: " << error.what() << '\n';
    return dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1;
  }
}

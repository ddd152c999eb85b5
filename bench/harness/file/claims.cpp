#include "bench/harness/file/claims.hpp"

#include <algorithm>
#include <cctype>

#include "bench/harness/file/formula.hpp"
#include "cli/suggest.hpp"
#include "core/phases.hpp"
#include "engine/catalog.hpp"

namespace mpeval::bench {
namespace {

using Jobs = std::vector<WrittenJob*>;

/// Two sizes fix a line, and say nothing of its error.
constexpr size_t fewest_sizes = 3;

Names measures() {
  return {"seconds",
          "prepare_seconds",
          "total_seconds",
          "seconds_per_point",
          "peak_bytes",
          "operations",
          "prepare_operations",
          "total_operations",
          "operations_per_point",
          "table_cells",
          "table_bytes",
          "cells_per_point",
          "largest_prime",
          "primes",
          "remainder_terms",
          "divisions"};
}

bool is_count(const std::string& measure) { return measure.find("operations") != std::string::npos; }

void check_texts(const Entry& table, const Names& keys) {
  for (const std::string& key : keys) {
    if (const Entry* entry = table.find(key)) entry->text();
  }
}

/// Returns the number of its different values.
size_t check_formula(const Entry& formula, const Jobs& jobs, bool may_be_zero = false) {
  formula.text();
  std::set<double> values;
  for (WrittenJob* job : jobs) {
    const double value = job->value(formula);
    if (value < 0 || (value == 0 && !may_be_zero)) {
      formula.fail(formula.key + " is not positive" + job->where() + ", so it has no logarithm");
    }
    values.insert(value);
  }
  return values.size();
}

/// Of any one key.
size_t most_values(const Jobs& jobs) {
  std::map<std::string, std::set<const Entry*>> values;
  size_t most = 0;
  for (const WrittenJob* job : jobs) {
    for (const auto& [key, value] : job->values()) {
      values[key].insert(value);
      most = std::max(most, values[key].size());
    }
  }
  return most;
}

Jobs selected(const Entry* where, Jobs jobs) {
  if (where == nullptr) return jobs;
  Names keys = size_names();
  keys.insert(keys.end(), {"ring", "task", "support", "layout", "reuse", "one_off"});
  where->allow(keys);
  for (const Entry& condition : where->members) {
    std::erase_if(jobs, [&](WrittenJob* job) { return !job->has(condition); });
    if (jobs.empty()) condition.fail("no job is left with " + condition.key + " = " + condition.value);
  }
  return jobs;
}

void check_subject(const Entry& claim, const Entry& algorithm, const Sweep& sweep) {
  const auto contender = std::ranges::find(sweep.contenders, algorithm.value, &Contender::name);
  const bool is_ours = contender != sweep.contenders.end() && contender->is_ours();
  const Entry* phase = claim.find("phase");
  for (const Entry& measure : claim.need("measure").items()) {
    const std::string& name = measure.one_of(measures());
    if (!is_ours && name.find("seconds") == std::string::npos && name != "peak_bytes") {
      measure.fail(algorithm.value == "auto"
                       ? "the algorithm that auto takes depends on the machine; name one to claim its " + name
                       : algorithm.value + " is only timed, and so has no " + name);
    }
    if (phase != nullptr && !is_count(name)) phase->fail("a phase has operations, and no " + name);
  }
  if (phase == nullptr || !is_ours) return;
  Names phases = contender->algorithm.phases;
  phases.emplace_back(other_phase);
  if (std::ranges::count(phases, phase->value) == 0) {
    phase->fail(algorithm.value + " has no phase '" + phase->value + "'" + cli::suggest(phase->value, phases));
  }
}

const std::string& theorem_name(const Entry& entry) {
  const std::string& name = entry.text();
  const auto is_control = [](unsigned char c) { return c < ' '; };
  if (name.empty() || name.starts_with(' ') || name.ends_with(' ') || std::ranges::any_of(name, is_control)) {
    entry.fail("a theorem's name is one line, not empty, with no space at its ends");
  }
  return name;
}

/// Another file may declare them, so any name will do.
void check_named_theorems(const Entry& theorems) {
  std::set<std::string> names;
  for (const Entry& name : theorems.items()) {
    if (!names.insert(theorem_name(name)).second) name.fail("the claim names '" + name.value + "' twice");
  }
}

void check_declared_theorems(const Entry& theorems) {
  if (theorems.kind != Entry::Kind::list) theorems.fail("write [[theorem]], in two pairs of brackets");
  std::set<std::string> names;
  for (const Entry& theorem : theorems.members) {
    theorem.allow({"name", "code", "note"});
    check_texts(theorem, {"code", "note"});
    const Entry& name = theorem.need("name");
    if (!names.insert(theorem_name(name)).second) name.fail("a second theorem has the name '" + name.value + "'");
  }
}

void check_claim(const Entry& claim, const Entry* against, const Names& entrants, const Jobs& all, Sweep& sweep) {
  claim.allow(
      {"algorithm", "measure", "model", "source", "phase", "against", "from", "where", "best_known", "theorem"});
  check_texts(claim, {"source", "phase"});
  if (const Entry* theorems = claim.find("theorem")) check_named_theorems(*theorems);
  for (const Entry& algorithm : claim.need("algorithm").items()) {
    if (std::ranges::count(entrants, algorithm.text()) == 0) {
      algorithm.fail("'" + algorithm.value + "' takes no part in this sweep" + cli::suggest(algorithm.value, entrants));
    }
    check_subject(claim, algorithm, sweep);
  }
  for (const char* key : {"from", "best_known"}) {
    if (const Entry* entry = claim.find(key)) entry->number();
  }
  const Jobs jobs = selected(claim.find("where"), all);
  check_formula(claim.need("model"), jobs);
  if (const Entry* own = claim.find("against")) against = own;
  if ((against != nullptr ? check_formula(*against, jobs) : most_values(jobs)) < fewest_sizes) {
    sweep.warnings.push_back(claim.place + ": this claim has fewer than three sizes, and will get no verdict");
  }
}

void check_figure(const Entry& figure, const Jobs& jobs, const Sweep& sweep) {
  figure.allow({"name", "kind", "panels", "against", "scale", "series", "phase", "caption", "caveat"});
  check_texts(figure, {"phase", "caption", "caveat"});
  if (const Entry* kind = figure.find("kind")) kind->one_of({"curves", "map", "peers", "exponents"});
  if (const Entry* series = figure.find("series")) series->one_of({"apart", "together"});
  if (const Entry* phase = figure.find("phase"); phase != nullptr) {
    std::set<std::string> phases{std::string(other_phase)};
    for (const Algorithm* entry : all_entries()) {
      if (sweep.adds_planned || std::ranges::count(sweep.contenders, entry->name, &Contender::name) != 0)
        phases.insert(entry->phases.begin(), entry->phases.end());
    }
    phase->one_of({phases.begin(), phases.end()});
  }
  const Entry* scale = figure.find("scale");
  const bool is_linear = scale != nullptr && scale->one_of({"log", "linear"}) == "linear";
  if (const Entry* against = figure.find("against")) check_formula(*against, jobs, is_linear);
  Names panels = measures();
  panels.emplace_back("phases");
  if (const Entry* listed = figure.find("panels")) {
    for (const Entry& panel : listed->items()) panel.one_of(panels);
  }
}

}  // namespace

const std::string& plain_name(const Entry& entry) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '_'; };
  if (entry.text().empty() || !std::ranges::all_of(entry.value, is_plain)) {
    entry.fail("the name '" + entry.value + "' must have only letters, digits, - and _");
  }
  return entry.value;
}

void check_claims_and_figures(const Entry& file, const Names& entrants, std::vector<WrittenJob>& jobs, Sweep& sweep) {
  Jobs all;
  all.reserve(jobs.size());
  for (WrittenJob& job : jobs) all.push_back(&job);
  if (const Entry* table = file.find("table")) table->one_of({"bgkm", "shared-points"});
  const Entry* against = file.find("against");
  if (against != nullptr) check_formula(*against, all);
  for (const Entry& claim : file.items_of("claim")) check_claim(claim, against, entrants, all, sweep);
  if (const Entry* theorems = file.find("theorem")) check_declared_theorems(*theorems);
  std::set<std::string> figures;
  for (const Entry& figure : file.items_of("figure")) {
    check_figure(figure, all, sweep);
    const Entry* given = figure.find("name");
    const std::string& name = given != nullptr ? plain_name(*given) : sweep.name;
    if (!figures.insert(name).second) figure.fail("a second figure has the name '" + name + "'");
  }
}

}  // namespace mpeval::bench

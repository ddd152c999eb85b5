#include "bench/harness/file/sweep_file.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>

#include "bench/harness/csv.hpp"
#include "bench/harness/file/claims.hpp"
#include "bench/harness/file/entrants.hpp"
#include "cli/suggest.hpp"

namespace mpeval::bench {
namespace {

constexpr size_t most_jobs = 10'000;
constexpr double most_seeds = 1000;

bool is_job_key(const std::string& key) { return std::ranges::count(WrittenJob::keys(), key) != 0; }

bool is_swept(const Entry& entry) { return entry.kind == Entry::Kind::list && entry.key != "degrees"; }

/// The entries that a case's jobs have: the file's, unless the case has its own.
std::vector<const Entry*> entries_of(const Entry& file, const Entry& own) {
  std::vector<const Entry*> entries;
  for (const Entry& entry : file.members) {
    if (is_job_key(entry.key) && own.find(entry.key) == nullptr) entries.push_back(&entry);
  }
  for (const Entry& entry : own.members) {
    if (is_job_key(entry.key)) entries.push_back(&entry);
  }
  return entries;
}

std::string as_written(const Entry& entry) {
  std::string text = entry.value;
  for (const Entry& item : entry.members) text += (text.empty() ? "" : ",") + item.value;
  return text;
}

/// Reads the jobs of one case after another.
class JobReader {
 public:
  JobReader(const Entry& file, std::vector<Workload>& workloads) : file_(file), workloads_(workloads) {
    for (const Entry& one_case : file.items_of("case")) {
      one_case.allow(WrittenJob::keys());
      for (const Entry& entry : one_case.members) set_by_cases_.insert(entry.key);
    }
  }

  std::vector<WrittenJob> read() {
    for (const Entry& one_case : file_.items_of("case")) read_case(one_case);
    if (jobs_.empty()) read_case(file_);
    for (const auto& [entry, is_used] : used_) {
      if (!is_used) entry->fail(entry->key + " has no effect beside this support, layout and degrees");
    }
    return std::move(jobs_);
  }

 private:
  /// Every combination of the lists, with the last one fastest.
  void read_case(const Entry& one_case) {
    const std::vector<const Entry*> entries = entries_of(file_, one_case);
    size_t count = 1;
    for (const Entry* entry : entries) {
      count *= is_swept(*entry) ? entry->items().size() : 1;
      if (jobs_.size() + count > most_jobs) entry->fail("a sweep has at most " + std::to_string(most_jobs) + " jobs");
    }
    for (size_t number = 0; number < count; ++number) {
      WrittenJob::Values values;
      std::string swept;
      const Entry* last_swept = &one_case;
      size_t period = count;
      for (const Entry* entry : entries) {
        const Entry* value = entry;
        if (is_swept(*entry)) {
          period /= entry->members.size();
          last_swept = value = &entry->members[number / period % entry->members.size()];
        }
        values[entry->key] = value;
        if (is_swept(*entry) || set_by_cases_.contains(entry->key)) add_item(swept, entry->key, as_written(*value));
      }
      // A case that spells out a default then stays in one series with a case that does not.
      for (const std::string& key : set_by_cases_) {
        if (const std::string value = values.contains(key) ? "" : WrittenJob::default_of(key, values); !value.empty()) {
          add_item(swept, key, value);
        }
      }
      add({one_case, std::move(values), std::move(swept)}, *last_swept);
      for (const Entry* entry : entries) used_[entry] |= jobs_.back().uses(entry->key);
    }
  }

  void add(WrittenJob job, const Entry& blamed) {
    Workload workload = job.workload();
    const auto twin =
        std::ranges::find_if(workloads_, [&](const Workload& other) { return other.is_same_job(workload); });
    if (twin != workloads_.end()) {
      blamed.fail("the job" + job.where() +
                  (twin->swept == workload.swept ? " occurs twice" : " is the same as that where " + twin->swept));
    }
    workloads_.push_back(std::move(workload));
    jobs_.push_back(std::move(job));
  }

  const Entry& file_;
  std::vector<Workload>& workloads_;
  std::set<std::string> set_by_cases_;
  std::vector<WrittenJob> jobs_;
  std::map<const Entry*, bool> used_;
};

/// Where the number of points is a subject, cutting it and scaling up would assume the answer.
bool sweeps_points(const std::vector<Workload>& workloads) {
  return std::ranges::any_of(workloads, [&](const Workload& one) {
    return std::ranges::count_if(workloads, [&](const Workload& other) { return one.differs_only_in_points(other); }) >=
           2;
  });
}

void read_all_points(const Entry& file, const Names& entrants, Sweep& sweep) {
  const Entry* entry = file.find("all_points");
  const bool has_names = entry != nullptr && entry->kind != Entry::Kind::truth;
  const bool is_for_all = entry != nullptr ? !has_names && entry->value == "true" : sweeps_points(sweep.workloads);
  Names names;
  if (has_names) {
    for (const Entry& item : file.items_of("all_points")) names.push_back(item.one_of(entrants));
  }
  const auto takes_all = [&](std::string_view name) { return is_for_all || std::ranges::count(names, name) != 0; };
  for (Contender& contender : sweep.contenders) contender.takes_all_points |= takes_all(contender.name());
  sweep.planned_takes_all_points = takes_all("auto");
}

}  // namespace

Sweep parse_sweep(std::string_view text, const std::filesystem::path& file) {
  const Entry top = Entry::parse(text, file.string());
  Names keys = WrittenJob::keys();
  keys.insert(keys.end(), {"name", "about", "algorithms", "peers", "seeds", "all_points", "against", "table", "case",
                           "claim", "theorem", "figure", "outside"});
  top.allow(keys);
  const Entry stem{Entry::Kind::text, "name", top.place, file.stem().string()};
  const Entry* name = top.find("name");
  Sweep sweep{.name = plain_name(name != nullptr ? *name : stem), .text = std::string(text), .file = file};
  if (const Entry* about = top.find("about")) sweep.about = about->text();
  if (const Entry* seeds = top.find("seeds")) {
    if (seeds->kind != Entry::Kind::integer || seeds->number() < 1 || seeds->number() > most_seeds) {
      seeds->fail("seeds is the number of rounds, from 1 to 1000");
    }
    sweep.seeds = std::stoull(seeds->value);
  }
  std::vector<WrittenJob> jobs = JobReader(top, sweep.workloads).read();
  const Names entrants = read_entrants(top, sweep);
  read_all_points(top, entrants, sweep);
  check_claims_and_figures(top, entrants, jobs, sweep);
  return sweep;
}

Sweep find_sweep(const std::string& name_or_file) {
  if (const auto built_in = built_in_sweeps().find(name_or_file); built_in != built_in_sweeps().end()) {
    Sweep sweep = parse_sweep(built_in->second, name_or_file + ".toml");
    sweep.file.clear();
    return sweep;
  }
  std::error_code error;
  std::ifstream file(name_or_file, std::ios::binary);
  if (file && !std::filesystem::is_directory(name_or_file, error)) {
    return parse_sweep(std::string(std::istreambuf_iterator<char>(file), {}), name_or_file);
  }
  if (name_or_file.find_first_of("./") != std::string::npos) throw InputError("cannot read the file " + name_or_file);
  Names names;
  for (const auto& entry : built_in_sweeps()) names.push_back(entry.first);
  throw InputError("'" + name_or_file + "' is neither a file nor a built-in sweep" + cli::suggest(name_or_file, names));
}

}  // namespace mpeval::bench

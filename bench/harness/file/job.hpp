#pragma once

#include <map>
#include <optional>
#include <set>

#include "bench/harness/file/entry.hpp"
#include "bench/harness/workload.hpp"

namespace mpeval::bench {

/// One value for each key of a job. A size is worked out when it is first asked for, so formulas may stand in any
/// order. Every function throws FileError for a mistake.
class WrittenJob {
 public:
  using Values = std::map<std::string, const Entry*>;

  static const Names& keys();
  /// What a job with these values has for a key that it lacks, as it would be written. Empty if that cannot be written.
  static std::string default_of(const std::string& key, const Values& values);

  /// The entries must outlive the job. A missing key is blamed on `table`. `swept` says which values tell this job
  /// from the sweep's others.
  WrittenJob(const Entry& table, Values values, std::string swept);

  /// Until it is made, a formula sees the keys as they are written. From then on it sees the workload's true sizes,
  /// as the report does: a total degree may cap the degree.
  const Workload& workload();
  /// Of a number or a formula.
  double value(const Entry& entry);
  /// Whether the size or the setting of the entry's key has its value.
  bool has(const Entry& condition);
  const Values& values() const { return values_; }
  /// Whether the key has been read.
  bool uses(const std::string& key) const { return used_.contains(key); }
  /// " where degree=15", or nothing if there is one job.
  std::string where() const;

 private:
  const Entry* find(const std::string& key);
  const Entry& need(const std::string& key);
  std::uint64_t whole(const Entry& entry, std::uint64_t least, std::uint64_t most = std::uint64_t{1} << 63);
  std::string setting(const std::string& key);
  double size(const std::string& name);

  const Ring& ring();
  std::uint64_t variables();
  std::vector<std::uint64_t> degrees();
  const Support& support();
  std::optional<Support> grid();
  std::uint64_t points();
  Settings settings();
  Task task();
  void check_interpolation();

  const Entry* table_;
  Values values_;
  std::string swept_;
  std::set<std::string> used_;
  /// The formulas that are being evaluated.
  std::set<const Entry*> open_;
  std::optional<Ring> ring_;
  std::optional<Support> support_;
  std::optional<Workload> made_;
};

}  // namespace mpeval::bench

#pragma once

#include "api/internals.hpp"
#include "engine/batching.hpp"
#include "formats/stored_rows.hpp"

namespace mpeval {

/// Reads `count` rows from number `first` on into a table of that size.
void load_rows(Table& table, const StoredRows& rows, std::uint64_t first, unsigned threads);

/// The evaluation of a range of stored points. Each worker reads a batch, evaluates it and hands on its values, so
/// that one's reading and writing run beside the others' work, in buffers that it keeps.
class BatchJob {
 public:
  /// Plans, and so refuses, before any work. The polynomials and the points must outlive the job.
  BatchJob(const Polynomial& polynomial, const StoredRows& points, std::uint64_t first, std::uint64_t count,
           const Options& options);

  const Settings& settings() const { return settings_; }
  bool is_one_batch() const { return batching_.rows >= count_; }

  /// Gets a batch's values and the number of its first point, in any order and on several threads. It may keep the
  /// table of an only batch.
  using Receiver = std::function<void(Table& values, std::uint64_t first)>;
  StreamStatistics run(const Receiver& receive) const;

 private:
  const Polynomial& polynomial_;
  const StoredRows& points_;
  std::uint64_t first_;
  std::uint64_t count_;
  Settings settings_;
  Verify verify_;
  const Algorithm* algorithm_ = nullptr;
  Batching batching_;
  double planning_seconds_ = 0;
};

}  // namespace mpeval

#pragma once

#include "engine/planner.hpp"
#include "engine/point_set.hpp"
#include "engine/request.hpp"
#include "mpeval/files.hpp"

namespace mpeval {

struct Outcome {
  Table table;
  Statistics statistics;
};

/// The executor. A job is planned, then prepared, and then run any number of times from any number of threads.
class Job {
 public:
  /// Plans, and so refuses, before any work.
  Job(const Polynomials& polynomials, const PointSet& points, Request request);
  /// For calls at about so many points, which are not known yet.
  Job(const Polynomials& polynomials, size_t points, Request request);

  const Request& request() const { return request_; }
  const Schedule& schedule() const { return schedule_; }
  /// Null unless prepare() has worked on the points.
  const PreparedPoints* prepared_points() const { return prepared_points_.get(); }

  /// Does what the plan can do ahead with the polynomials, or with points in memory, which must then outlive the job.
  /// Each call of run() must bring the same one again.
  void prepare(const Polynomials& polynomials, const Table* points = nullptr);

  /// Gets a batch's values and the number of its first point, in any order and on several threads. It may keep the
  /// table of an only batch.
  using Receiver = std::function<void(Table& values, std::uint64_t first)>;
  /// Each worker lists a batch, evaluates and verifies it, and hands on its values, in buffers that it keeps. So one's
  /// reading and writing run beside the others' work. The points are those that were planned for, or are in memory.
  StreamStatistics run(const Polynomials& polynomials, const PointSet& points, const Receiver& receive) const;
  /// The same, with all the values in one table.
  Outcome run(const Polynomials& polynomials, const PointSet& points) const;

 private:
  /// A worker's space, and the time and operations of its batches.
  struct Worker {
    unsigned threads;
    Table points;
    Table values;
    StreamStatistics spent;
  };

  void plan(const Polynomials& polynomials, const Planner& planner);
  void run_batch(Worker& worker, const Polynomials& polynomials, const PointSet& points, std::uint64_t first,
                 const Receiver& receive) const;
  Details evaluate_listed(Worker& worker, const Polynomials& polynomials, const Table& points) const;

  Request request_;
  Schedule schedule_;
  std::unique_ptr<Prepared> prepared_;
  std::unique_ptr<PreparedPoints> prepared_points_;
  /// Of planning and preparing.
  Statistics statistics_;
};

/// The way back from values on a grid, a row per index, to the polynomials whose exponents are the indices. Each
/// variable's nodes must differ by units.
Polynomials interpolate_on_grid(const RingSpec& ring, const Table& values, const GridSpec& grid, const Request& request,
                                Statistics& statistics);

}  // namespace mpeval

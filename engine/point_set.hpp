#pragma once

#include <mutex>
#include <optional>

#include "algebra/grids/index_set.hpp"
#include "core/grid_spec.hpp"
#include "core/stored_rows.hpp"

namespace mpeval {

/// The place of some points among all those of a job.
struct PointsPlace {
  std::uint64_t first = 0;
  std::uint64_t total = 0;
};

/// Where a job evaluates. Every kind can list its points, a row each, and so any algorithm can take it. A kind with
/// more structure shows it, for the algorithms that take that kind. What a set is made from must outlive it.
class PointSet : public StoredRows {
 public:
  /// The points, if they are in memory.
  virtual const Table* table() const { return nullptr; }
  virtual const GridSpec* grid() const { return nullptr; }
  virtual PointsPlace place() const { return {0, rows()}; }
};

class TablePoints final : public PointSet {
 public:
  explicit TablePoints(const Table& table) : table_(table) {}

  std::uint64_t rows() const override { return table_.rows; }
  size_t columns() const override { return table_.columns; }
  void load(Table& table, size_t at, std::uint64_t first, size_t count) const override;
  const Table* table() const override { return &table_; }

 private:
  const Table& table_;
};

/// A run of the rows of a file.
class StoredPoints final : public PointSet {
 public:
  StoredPoints(const StoredRows& all, std::uint64_t first, std::uint64_t count)
      : all_(all), first_(first), count_(count) {}

  std::uint64_t rows() const override { return count_; }
  size_t columns() const override { return all_.columns(); }
  void load(Table& table, size_t at, std::uint64_t first, size_t count) const override {
    all_.load(table, at, first_ + first, count);
  }
  PointsPlace place() const override { return {first_, all_.rows()}; }

 private:
  const StoredRows& all_;
  std::uint64_t first_;
  std::uint64_t count_;
};

/// In the order of the grid's indices.
class GridPoints final : public PointSet {
 public:
  explicit GridPoints(const GridSpec& grid) : grid_(grid) {}

  std::uint64_t rows() const override { return grid_.indices->size(); }
  size_t columns() const override { return grid_.nodes.size(); }
  void load(Table& table, size_t at, std::uint64_t first, size_t count) const override;
  const GridSpec* grid() const override { return &grid_; }

 private:
  const IndexSet& indices() const;

  const GridSpec& grid_;
  /// Made on first use, since an algorithm for grids lists no point.
  mutable std::optional<IndexSet> indices_;
  mutable std::mutex mutex_;
};

}  // namespace mpeval

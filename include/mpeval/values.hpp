#pragma once

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <optional>
#include <span>

#include "mpeval/options.hpp"
#include "mpeval/points.hpp"
#include "mpeval/ring.hpp"

namespace mpeval {

/// A row per point and a column per polynomial.
class Values {
 public:
  /// Reads a table, a list or .npy, in the forms that Points takes; "-" is standard input.
  static Values read(const Ring& ring, const std::filesystem::path& file, const ReadOptions& options = {});
  /// From one row after another. A value is a packed integer of `words` words, least significant first.
  static Values from_array(const Ring& ring, std::size_t columns, std::span<const std::uint64_t> values,
                           std::size_t words = 1);

  /// The same rows, each after its point's coordinates.
  Values with_points(const Points& points) const;
  /// The converse. Empty unless each row is its point's coordinates and then at least one value.
  std::optional<Values> without_points(const Points& points) const;

  const Ring& ring() const;
  std::size_t rows() const;
  std::size_t columns() const;
  const Statistics& statistics() const;

  /// One value, as write() gives it.
  std::string text(std::size_t row, std::size_t column = 0, Elements elements = Elements::automatic) const;
  /// Row after row of packed integers, each of ring().words() words, least significant first.
  std::vector<std::uint64_t> to_array() const;

  /// A comma-separated line per point.
  void write(std::ostream& out, Elements elements = Elements::automatic) const;
  /// Writes the file whole or not at all: .npy if its name ends so, with one axis for one polynomial; else text.
  void save(const std::filesystem::path& file, Elements elements = Elements::automatic) const;

 private:
  friend struct Internals;
  struct Data;
  explicit Values(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data_;
};

std::ostream& operator<<(std::ostream& out, const Values& values);

}  // namespace mpeval

#pragma once

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <span>

#include "mpeval/ring.hpp"

namespace mpeval {

/// A list of points, which may repeat.
class Points {
 public:
  /// Reads a table or a bracketed list. With options.variables and a header, only those columns are read.
  static Points parse(const Ring& ring, std::string_view text, const ReadOptions& options = {});
  /// As parse(), or from .npy; "-" is standard input.
  static Points read(const Ring& ring, const std::filesystem::path& file, const ReadOptions& options = {});
  /// From one point after another. A coordinate is a packed integer of `words` words, least significant first.
  static Points from_array(const Ring& ring, std::size_t variables, std::span<const std::uint64_t> coordinates,
                           std::size_t words = 1);
  /// Uniform points. A seed gives the same result on every machine.
  static Points random(const Ring& ring, std::size_t variables, std::size_t count, std::uint64_t seed);

  /// The same points, with these names for their columns.
  Points with_names(std::vector<std::string> names) const;

  const Ring& ring() const;
  /// The number of points.
  std::size_t size() const;
  std::size_t variables() const;
  /// The columns' names, or none.
  const std::vector<std::string>& names() const;
  /// The converse of from_array(), with ring().words() words per coordinate.
  std::vector<std::uint64_t> to_array() const;

  /// A comma-separated line per point, under a header if the columns have names.
  void write(std::ostream& out, Elements elements = Elements::automatic) const;
  /// Writes the file whole or not at all: .npy if its name ends so, and text otherwise.
  void save(const std::filesystem::path& file, Elements elements = Elements::automatic) const;

 private:
  friend struct Internals;
  struct Data;
  explicit Points(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data_;
};

std::ostream& operator<<(std::ostream& out, const Points& points);

}  // namespace mpeval

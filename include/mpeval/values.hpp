#pragma once

#include <cstdint>
#include <filesystem>
#include <iosfwd>

#include "mpeval/options.hpp"
#include "mpeval/ring.hpp"

namespace mpeval {

/// A result: a row per point and a column per polynomial.
class Values {
 public:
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

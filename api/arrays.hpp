#pragma once

#include <filesystem>
#include <span>

#include "api/internals.hpp"

// What the public classes share: arrays of packed integers, and tables in files.
namespace mpeval {

/// The number of integers of `words` words each. Throws InputError if some words are left over.
size_t count_integers(std::span<const std::uint64_t> integers, size_t words);

ElementArray unpack_array(const Ring& ring, std::span<const std::uint64_t> integers, size_t words);
std::vector<std::uint64_t> pack_array(const Ring& ring, const ElementArray& array);

inline bool names_npy(const std::filesystem::path& file) { return file.extension() == ".npy"; }

/// Values have one axis for one polynomial.
inline std::vector<std::uint64_t> values_shape(std::uint64_t rows, std::uint64_t columns) {
  return columns == 1 ? std::vector{rows} : std::vector{rows, columns};
}

/// As .npy of the given shape, or as text under the header.
void save_table(const std::filesystem::path& file, const Ring& ring, const Table& table,
                const std::vector<std::uint64_t>& shape, const std::vector<std::string>& header, Elements elements);

/// Throws InputError unless there is one valid name per variable.
void check_names_for(const Ring& ring, const std::vector<std::string>& names, size_t variables);

/// All the monomials within a shape's degrees. Throws for a wrong shape.
std::shared_ptr<const Support> bounding_support(const RandomPolynomial& shape);

/// Throws unless the number is from 1 to the limit.
void check_variable_count(size_t variables);

}  // namespace mpeval

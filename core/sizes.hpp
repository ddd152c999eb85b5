#pragma once

#include <cstdint>
#include <limits>
#include <string>

namespace mpeval {

/// What a saturating operation returns when the true result does not fit.
inline constexpr std::uint64_t too_many = std::numeric_limits<std::uint64_t>::max();

constexpr std::uint64_t saturating_add(std::uint64_t a, std::uint64_t b) { return a > too_many - b ? too_many : a + b; }

constexpr std::uint64_t saturating_multiply(std::uint64_t a, std::uint64_t b) {
  std::uint64_t product = 0;
  return __builtin_mul_overflow(a, b, &product) ? too_many : product;
}

constexpr std::uint64_t ceil_divide(std::uint64_t a, std::uint64_t b) { return a / b + (a % b != 0 ? 1 : 0); }

constexpr std::uint64_t round_up(std::uint64_t a, std::uint64_t multiple) {
  return ceil_divide(a, multiple) * multiple;
}

/// A size for a message, such as "1.5 GiB".
std::string describe_bytes(double bytes);

/// Throws LimitError if `what`, such as "the composition", needs more bytes than the limit, or than any memory has.
void check_memory(const std::string& what, double bytes, std::uint64_t limit);

}  // namespace mpeval

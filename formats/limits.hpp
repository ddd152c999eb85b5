#pragma once

#include "core/word.hpp"

// What the readers refuse with a LimitError. docs/formats.md states the same numbers.
namespace mpeval::limits {

/// Of r, and of the number of elements of an extension.
inline constexpr long ring_bits = 65536;
inline constexpr size_t extension_degree = 4096;
inline constexpr size_t variables = size_t{1} << 20;
inline constexpr size_t name_length = 1024;
inline constexpr size_t nesting = 1000000;

}  // namespace mpeval::limits

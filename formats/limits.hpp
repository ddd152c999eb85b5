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
/// The terms that one product or power of sums may expand to.
inline constexpr size_t expanded_terms = size_t{1} << 22;
/// The products of two terms, or their like in time, that expanding one text may take.
inline constexpr double expansion_work = 1 << 28;

}  // namespace mpeval::limits

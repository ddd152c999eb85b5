#pragma once

#include <array>
#include <random>
#include <string>
#include <vector>

#include "api/internals.hpp"

// Random rings, polynomials and points that favour edges. The draw_ functions ask RapidCheck, so they may be called
// only within a property. It shrinks shapes and sizes; the bulk of the data comes from a seed.
namespace mpeval::testing {

/// From low to high, both included, whatever RapidCheck's size is.
size_t draw(size_t low, size_t high);
/// From 0 to high, and mostly small or next to a power of two.
size_t draw_size(size_t high);

enum class Rings { all, fields };

/// Every kind of ring, with moduli on both sides of each kernel's limit.
const std::vector<Ring>& edge_rings();
/// One of those, or one with a random modulus.
Ring draw_ring(Rings kind = Rings::all);

/// The vector levels that this processor runs.
std::vector<Isa> vector_levels();

/// A stream of elements.
class Source {
 public:
  enum class Style {
    uniform,
    /// 0, 1 and the largest element among uniform ones.
    edgy,
    /// Only the element with all digits r - 1, which makes the largest sums.
    largest,
    /// Only the one with all digits r / 2, the largest when centred.
    middle,
    zero
  };

  Source(RingSpec ring, Style style, std::uint64_t seed);

  std::vector<Word> words(size_t count);
  ElementArray elements(size_t count);

 private:
  RingSpec ring_;
  Style style_;
  std::mt19937_64 random_;
};

Source draw_source(const RingSpec& ring);

/// Exponents whose sums and products, also with 1 added to each, come to 0 or a small number modulo 2^64 or 2^32.
inline constexpr std::array<std::uint64_t, 9> wrapping_exponents{max_exponent,
                                                                 max_exponent,
                                                                 max_exponent - 1,
                                                                 max_exponent / 2,
                                                                 max_exponent / 2 + 1,
                                                                 Word{1} << 32,
                                                                 (Word{1} << 32) - 1,
                                                                 1,
                                                                 2};

struct Limits {
  size_t variables = 4;
  size_t terms = 300;
  size_t polynomials = 3;
  size_t points = 200;
  /// Whether sparse polynomials may have exponents up to 2^63.
  bool huge_exponents = true;
};

/// A box, a trimmed box or a sparse list.
Terms draw_terms(const RingSpec& ring, size_t variables, const Limits& limits = {});
Polynomials draw_polynomials(const RingSpec& ring, size_t variables, const Limits& limits = {});

enum class Layout { random, equal, repeated, vertical, diagonal, grid, axes };

Table make_points(const RingSpec& ring, size_t variables, size_t count, Layout layout, Source& source);
Table draw_points(const RingSpec& ring, size_t variables, const Limits& limits = {});

/// What a failure prints.
std::string describe(const Ring& ring, const Polynomials& polynomials);

/// The values by a named algorithm, as the planner would run it.
Table run(std::string_view algorithm, const Polynomials& polynomials, const Table& points, const Settings& settings,
          Details* details = nullptr);

/// A named algorithm's own estimate, without the memory limit.
Estimate estimate_of(std::string_view algorithm, const Shape& shape, const Settings& settings = {});

/// What "auto" takes.
std::string_view choice_for(const Shape& shape, const Settings& settings);

bool prepares_from_points(const Algorithm& algorithm);

}  // namespace mpeval::testing

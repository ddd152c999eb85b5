#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/isa.hpp"
#include "core/polynomials.hpp"
#include "mpeval/options.hpp"

namespace mpeval {

/// The caller's Options, with every default resolved.
struct Settings {
  Isa isa = Isa::baseline;
  unsigned threads = 1;
  /// The limit on working memory and the values.
  std::uint64_t memory = too_many;
  std::uint64_t block_size = 0;
  std::optional<std::uint64_t> depth;
  OneOff one_off = OneOff::none;
  /// Whether what is prepared will serve several calls.
  bool reused = false;
  /// The limit on working memory, the values and the points that are held.
  std::uint64_t memory_with_points = too_many;
};

/// All that an estimate may know of a job.
struct Shape {
  RingSpec ring;
  /// One per polynomial.
  std::vector<std::shared_ptr<const Support>> supports;
  size_t points = 0;
  /// The points themselves if they are known, for an estimate to sample.
  const Table* coordinates = nullptr;

  static Shape of(const Polynomials& polynomials, size_t points);

  size_t variables() const { return supports.front()->variables(); }
  /// The stored terms of all the polynomials.
  double terms() const;
  /// The largest exponent of each variable in any of the polynomials.
  std::vector<std::uint64_t> degrees() const;
};

struct Estimate {
  /// Predicted time to prepare and evaluate.
  double seconds = 0;
  /// Predicted working memory, without the polynomials, the points and the values.
  double bytes = 0;
  /// Why the algorithm does not apply. Empty if it does.
  std::string refusal;
};

/// What an algorithm has prepared from the polynomials. It may be used from several threads.
class Prepared {
 public:
  virtual ~Prepared() = default;

  /// Fills `values`, which has a row per point and a column per polynomial, and returns what the algorithm chose.
  virtual Details evaluate(const Table& points, Table& values) const = 0;
};

/// What an algorithm has prepared from the points. It may be used from several threads.
class PreparedPoints {
 public:
  virtual ~PreparedPoints() = default;

  /// As Prepared::evaluate(), for any number of polynomials within the degrees and the total degree prepared for.
  virtual Details evaluate(const Polynomials& polynomials, Table& values) const = 0;
};

/// How an algorithm prepares from the points. Most cannot, and leave it empty.
struct FromPoints {
  /// Its time is that of one evaluation, and its memory includes what is kept.
  Estimate (*estimate)(const Shape& shape, const Settings& settings) = nullptr;
  /// Requires an estimate without a refusal. The points must outlive the result, which is tuned for `shape`.
  std::unique_ptr<PreparedPoints> (*prepare)(const Table& points, const Shape& shape,
                                             const Settings& settings) = nullptr;
  /// Whether this is the algorithm's own order of work, which a single evaluation should follow too.
  bool is_usual = false;
};

/// How many points an algorithm wants in one call, where they could come a batch at a time.
struct Appetite {
  enum Kind {
    /// Any batch, and threads may each take their own.
    any,
    /// Large batches, one at a time, since each call may build every table anew.
    many,
    /// All of them, since its work is shared among them: a grid around them, or a tree over them.
    all,
  } kind = any;
  /// With `any`, the fewest points that keep one thread at full speed, a power of two. Null if some thousands do.
  size_t (*least_batch)(const Shape& shape, const Settings& settings) = nullptr;
};

/// An entry of the catalog.
struct Algorithm {
  std::string_view name;
  std::string_view rings;
  std::string_view cost;
  Estimate (*estimate)(const Shape& shape, const Settings& settings);
  /// Requires an estimate without a refusal. The result serves any number of points, and is tuned for `points`.
  std::unique_ptr<Prepared> (*prepare)(const Polynomials& polynomials, size_t points, const Settings& settings);
  FromPoints from_points{};
  Appetite appetite{};
};

}  // namespace mpeval

#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>

#include "mpeval/notation.hpp"

namespace mpeval {

/// How many values to compare with the reference evaluator.
enum class Verify { none, sample, all };

/// The forms of the amortized algorithm for points that are used once: small trees on chunks of the points, or, from
/// three variables on, such trees for the coefficients of the last variable's powers.
enum class OneOff { none, chunks, slices };

/// How to compute. No option changes the result.
struct Options {
  /// A name from algorithms(), or "auto" for the one predicted to be fastest.
  std::string algorithm = "auto";
  /// 0 uses every processor available.
  unsigned threads = 0;
  /// The memory limit in bytes. 0 allows most of what the process may use.
  std::uint64_t memory = 0;
  Verify verify = Verify::none;
  /// Caps the vector level at "baseline", "avx2" or "avx512". If empty, the environment's MPEVAL_ISA does.
  std::string isa;
  /// Points per block in nusken-ziegler, a power of two. 0 lets the algorithm choose.
  std::uint64_t block_size = 0;
  /// The levels of a recursive algorithm. If empty, the algorithm chooses.
  std::optional<std::uint64_t> depth;
  OneOff one_off = OneOff::none;
  /// Is told, before the work, of an option that the algorithm ignores and of a memory limit that costs much time.
  NoteHandler on_note;
  /// Receives, in place of on_note, the notes on something that is wrong: a damaged tuning file.
  NoteHandler on_warning;
  /// "eigen" puts every matrix product on Eigen, or throws LimitError where the ring is too large for that. "integer"
  /// takes mpeval's own kernels where the vector level has them. If empty, the environment's MPEVAL_PRODUCT decides.
  std::string product{};
};

/// What an algorithm chose, by name: its block size or its number of primes, say.
using Details = std::map<std::string, std::variant<std::uint64_t, std::string>>;

/// How a result was computed.
struct Statistics {
  std::string algorithm;
  std::string isa;
  unsigned threads = 0;
  double prepare_seconds = 0;
  double evaluate_seconds = 0;
  /// Ring operations performed, counted by the kernels. A multiply-add or a butterfly is one.
  std::uint64_t operations = 0;
  Details details;
  /// The operations of each named step that had any. They sum to `operations`.
  std::map<std::string, std::uint64_t> phases{};
};

}  // namespace mpeval

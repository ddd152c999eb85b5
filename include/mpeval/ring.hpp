#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "mpeval/notation.hpp"

namespace mpeval {

/// Z/r, or (Z/r)[a]/(m) for a monic m. Like every class of this API, it is immutable, cheap to copy and may be shared
/// between threads.
class Ring {
 public:
  /// Reads "65537", "Z/2^64", "GF(2^61-1)", "GF(2^8)" (by Conway's polynomial) or "Z/4[t]/(t^2+t+1)".
  static Ring parse(std::string_view text, const NoteHandler& on_note = {});

  /// Text that parse() reads as this ring.
  std::string name() const;
  bool is_field() const;
  /// The degree of m, and 1 for Z/r.
  std::size_t degree() const;
  /// The 64-bit words that an element takes as a packed integer: 1 for a ring of up to 2^64 elements.
  std::size_t words() const;

  /// Compares r and m. The generator's name does not count.
  bool operator==(const Ring& other) const;

 private:
  friend struct Internals;
  struct Data;
  explicit Ring(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data_;
};

}  // namespace mpeval

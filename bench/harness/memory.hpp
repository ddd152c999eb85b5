#pragma once

#include <cstdint>
#include <optional>

namespace mpeval::bench {

/// Watches the process's resident memory, which also sees what FLINT and NTL allocate. One may be in use at a time.
class MemoryWatch {
 public:
  MemoryWatch();

  /// How far the peak has risen above the level at construction. Empty on systems other than Linux.
  std::optional<std::uint64_t> peak_growth() const;

 private:
  std::optional<std::uint64_t> start_;
};

}  // namespace mpeval::bench

#include "bench/harness/memory.hpp"

#include <algorithm>
#include <fstream>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace mpeval::bench {
namespace {

std::optional<std::uint64_t> peak_resident_bytes() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (std::uint64_t kibibytes = 0; word == "VmHWM:" && status >> kibibytes) return 1024 * kibibytes;
  }
  return std::nullopt;
}

}  // namespace

MemoryWatch::MemoryWatch() {
#ifdef __GLIBC__
  // Pages that an earlier job freed would otherwise serve this one unseen.
  malloc_trim(0);
#endif
  constexpr char reset_peak = '5';
  std::ofstream control("/proc/self/clear_refs");
  if (control << reset_peak << std::flush) start_ = peak_resident_bytes();
}

std::optional<std::uint64_t> MemoryWatch::peak_growth() const {
  const auto peak = peak_resident_bytes();
  if (!start_ || !peak) return std::nullopt;
  return std::max(*peak, *start_) - *start_;
}

}  // namespace mpeval::bench

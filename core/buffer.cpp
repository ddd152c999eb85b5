#include "core/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace mpeval {

void* allocate_aligned(size_t bytes) {
  constexpr size_t cache_line = 64;
  constexpr size_t huge_page = size_t{2} << 20;
  if (bytes > too_many / 4) throw std::bad_alloc();
  const size_t alignment = bytes >= huge_page ? huge_page : cache_line;
  const size_t rounded = round_up(std::max<size_t>(bytes, 1), alignment);
  void* memory = std::aligned_alloc(alignment, rounded);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == huge_page) madvise(memory, rounded, MADV_HUGEPAGE);
#endif
  return memory;
}

}  // namespace mpeval

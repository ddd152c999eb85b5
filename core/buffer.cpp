#include "core/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <new>

// These do nothing unless AddressSanitizer is on.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size)
#define ASAN_UNPOISON_MEMORY_REGION(start, size)
#endif

namespace mpeval {

void* allocate_aligned(size_t bytes) {
  constexpr size_t cache_line = 64;
  constexpr size_t huge_page = size_t{2} << 20;
  if (bytes > too_many / 4) throw std::bad_alloc();
  const size_t alignment = bytes >= huge_page ? huge_page : cache_line;
  const size_t rounded = round_up(std::max<size_t>(bytes, 1), alignment);
  // glibc's aligned_alloc keeps less than it searches for, so a block that one batch frees is too short for the next,
  // and the heap grows. Here the block stays whole, with its address just before the aligned part.
  auto* block = static_cast<char*>(std::malloc(rounded + alignment));
  if (block == nullptr) throw std::bad_alloc();
  void* memory = block + (alignment - reinterpret_cast<std::uintptr_t>(block) % alignment);
  static_cast<void**>(memory)[-1] = block;
#ifdef MADV_HUGEPAGE
  if (alignment == huge_page) madvise(memory, rounded, MADV_HUGEPAGE);
#endif
  ASAN_POISON_MEMORY_REGION(block, rounded + alignment);
  ASAN_UNPOISON_MEMORY_REGION(memory, bytes);
  return memory;
}

void free_aligned(void* memory) {
  if (memory == nullptr) return;
  void** block = static_cast<void**>(memory) - 1;
  ASAN_UNPOISON_MEMORY_REGION(block, sizeof(void*));
  std::free(*block);
}

}  // namespace mpeval

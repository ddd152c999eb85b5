#pragma once

#include <vector>

#include "core/buffer.hpp"

namespace mpeval {

template <class T>
struct AlignedAllocator {
  using value_type = T;

  AlignedAllocator() = default;
  template <class Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

  T* allocate(size_t size) { return static_cast<T*>(allocate_aligned(saturating_multiply(size, sizeof(T)))); }
  void deallocate(T* memory, size_t /*size*/) { free_aligned(memory); }
  bool operator==(const AlignedAllocator&) const = default;
};

/// For an entry per term or per point. On small pages, first touching those takes longer than computing them.
template <class T>
using LargeVector = std::vector<T, AlignedAllocator<T>>;

}  // namespace mpeval

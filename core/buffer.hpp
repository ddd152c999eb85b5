#pragma once

#include <cstdlib>
#include <memory>
#include <utility>

#include "core/assert.hpp"
#include "core/sizes.hpp"
#include "core/word.hpp"

namespace mpeval {

/// Memory for free_aligned(), aligned to a cache line and on huge pages when large. Throws std::bad_alloc.
/// The padding on either side is poisoned for AddressSanitizer.
void* allocate_aligned(size_t bytes);
void free_aligned(void* memory);

/// An aligned array of numbers that starts uninitialised.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t size)
      : data_(static_cast<T*>(allocate_aligned(saturating_multiply(size, sizeof(T))))), size_(size) {}

  /// Makes room for `size` entries and returns it. Growing loses the contents.
  T* reserve(size_t size) {
    if (size > size_ || !data_) {
      data_.reset();
      *this = Buffer(size);
    }
    return data();
  }

  T* data() { return data_.get(); }
  const T* data() const { return data_.get(); }
  size_t size() const { return size_; }
  T& operator[](size_t index) { return const_cast<T&>(std::as_const(*this)[index]); }
  const T& operator[](size_t index) const {
    MPEVAL_ASSERT(index < size_);
    return data()[index];
  }

 private:
  struct Free {
    void operator()(T* memory) const { free_aligned(memory); }
  };

  std::unique_ptr<T, Free> data_;
  size_t size_ = 0;
};

}  // namespace mpeval

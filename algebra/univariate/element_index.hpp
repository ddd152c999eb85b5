#pragma once

#include <algorithm>
#include <vector>

#include "core/hash.hpp"

namespace mpeval {

/// Numbers distinct ring elements in the order of their first insertion.
class ElementIndex {
 public:
  static constexpr size_t absent = ~size_t{0};

  explicit ElementIndex(size_t width) : width_(width) {}

  /// The element's number, which is size() before the call if it is new.
  size_t insert(const Word* element) {
    const size_t slot = slot_for(element);
    if (slots_[slot] != absent) return slots_[slot];
    slots_[slot] = size_++;
    elements_.insert(elements_.end(), element, element + width_);
    if (2 * size_ > slots_.size()) {
      slots_.assign(4 * slots_.size(), absent);
      for (size_t i = 0; i < size_; ++i) slots_[slot_for((*this)[i])] = i;
    }
    return size_ - 1;
  }
  size_t find(const Word* element) const { return slots_[slot_for(element)]; }
  size_t size() const { return size_; }
  const Word* operator[](size_t number) const { return &elements_[number * width_]; }

 private:
  size_t slot_for(const Word* element) const {
    for (Word hash = hash_words(element, width_);; ++hash) {
      const size_t slot = hash & (slots_.size() - 1);
      if (slots_[slot] == absent) return slot;
      const Word* held = (*this)[slots_[slot]];
      if (*held == *element && (width_ == 1 || std::equal(element, element + width_, held))) return slot;
    }
  }

  size_t width_;
  size_t size_ = 0;
  std::vector<Word> elements_;
  std::vector<size_t> slots_ = std::vector<size_t>(8, absent);
};

}  // namespace mpeval

#include "core/phases.hpp"

#include <algorithm>
#include <new>

namespace mpeval {
namespace {

// None has a destructor, so the library still works while a thread's or the program's objects are destroyed.
thread_local std::string_view current_phase = other_phase;
thread_local PhaseTally* newest_tally = nullptr;
thread_local CountedByPoints* current_scale = nullptr;

}  // namespace

Phase::Phase(std::string_view name) noexcept : outer_(current_phase) {
  PhaseTally::settle_all();
  current_phase = name;
}

Phase::~Phase() {
  PhaseTally::settle_all();
  current_phase = outer_;
}

std::string_view Phase::current() { return current_phase; }

PhaseTally::PhaseTally() : older_(std::exchange(newest_tally, this)) {}

PhaseTally::~PhaseTally() {
  PhaseTally** link = &newest_tally;
  while (*link != this) link = &(*link)->older_;
  *link = older_;
}

PhaseCounts PhaseTally::counts() const {
  PhaseCounts counts(counts_.begin(), counts_.end());
  if (operation_count != settled_) counts[std::string(current_phase)] += operation_count - settled_;
  return counts;
}

void PhaseTally::settle_all() noexcept {
  if (is_count_provisional) return;
  if (current_scale != nullptr) current_scale->rescale();
  try {
    for (PhaseTally* tally = newest_tally; tally != nullptr; tally = tally->older_) tally->settle();
  } catch (const std::bad_alloc&) {
    // A destructor may not throw. The operations go to the next phase, so the sum stays right.
  }
}

void PhaseTally::settle() {
  if (operation_count == settled_) return;
  auto entry = std::ranges::find_if(counts_, [](const auto& count) { return count.first == current_phase; });
  if (entry == counts_.end()) entry = counts_.emplace(entry, current_phase, 0);
  entry->second += operation_count - std::exchange(settled_, operation_count);
}

CountedByPoints::CountedByPoints() : outer_(std::exchange(current_scale, this)) {}

CountedByPoints::~CountedByPoints() {
  rescale();
  current_scale = outer_;
}

void CountedByPoints::set(std::uint64_t elements, std::uint64_t points) {
  rescale();
  elements_ = elements;
  points_ = points;
}

void CountedByPoints::rescale() {
  if (elements_ != points_) operation_count = rescaled_ + (operation_count - rescaled_) / elements_ * points_;
  rescaled_ = operation_count;
}

}  // namespace mpeval

#pragma once

#include <chrono>

#include "core/phases.hpp"
#include "core/product_tally.hpp"
#include "mpeval/options.hpp"

namespace mpeval {

/// The time since its construction, and the ring operations of this thread and its loops since then.
class Meter {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }
  std::uint64_t operations() const { return operation_count - operations_before_; }
  /// They sum to operations().
  PhaseCounts phases() const { return tally_.counts(); }
  /// Adds the detail `product` if matrices were multiplied, unless the algorithm has said more itself.
  void name_products(Details& details) const {
    if (products_.kernels() != 0) details.emplace("product", product_names(products_.kernels()));
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::uint64_t operations_before_ = operation_count;
  PhaseTally tally_;
  ProductTally products_;
};

}  // namespace mpeval

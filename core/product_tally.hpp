#pragma once

#include <array>
#include <string>
#include <utility>

namespace mpeval {

/// The kernels that multiply matrices.
enum class ProductKernel { eigen, integer, bytes, carry_less, bit_sliced, ring_arithmetic };

/// A set of them, a bit for each.
using ProductKernels = unsigned;

/// Those that this thread has run since its newest ProductTally began, with those of its finished parallel loops.
[[gnu::visibility("hidden")]] inline thread_local ProductKernels products_run = 0;

inline void record_product(ProductKernel kernel) { products_run |= 1U << static_cast<unsigned>(kernel); }

inline std::string product_name(ProductKernel kernel) {
  constexpr std::array names{"eigen", "integer", "bytes", "carry-less", "bit-sliced", "ring arithmetic"};
  return names[static_cast<unsigned>(kernel)];
}

/// Such as "integer and bytes". Eigen comes first.
inline std::string product_names(ProductKernels kernels) {
  std::string names;
  for (unsigned bit = 0; kernels >> bit != 0; ++bit) {
    if ((kernels >> bit & 1) != 0) names += (names.empty() ? "" : " and ") + product_name(ProductKernel(bit));
  }
  return names;
}

/// Collects the kernels that this thread runs while it lives. Tallies nest.
class ProductTally {
 public:
  ProductTally() = default;
  ProductTally(const ProductTally&) = delete;
  ProductTally& operator=(const ProductTally&) = delete;
  ~ProductTally() { products_run |= earlier_; }

  /// It must be the thread's newest tally.
  ProductKernels kernels() const { return products_run; }

 private:
  ProductKernels earlier_ = std::exchange(products_run, 0);
};

}  // namespace mpeval

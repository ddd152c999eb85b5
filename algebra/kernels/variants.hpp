#pragma once

#include <span>
#include <string_view>
#include <tuple>

#include "algebra/kernels/tables.hpp"

namespace mpeval {

/// The kernels that need one set of features. A table is null if an earlier variant's serves.
struct Variant {
  std::string_view name;
  Features needs;
  std::tuple<const WordKernels*, const BinaryKernels*, const ResidueKernels*, const TransformKernels*,
             const MatrixKernels*>
      tables;

  bool runs_with(Features features) const { return (needs & ~features) == 0; }
  template <class Table>
  const Table* table() const {
    return std::get<const Table*>(tables);
  }
};

/// All that are compiled, whether or not this processor runs them. The first needs nothing, and later ones are faster.
std::span<const Variant> variants();

/// The last variant that has this table and needs no other features.
template <class Table>
const Variant& best_variant(Features features) {
  const Variant* best = &variants().front();
  for (const Variant& variant : variants()) {
    if (variant.table<Table>() != nullptr && variant.runs_with(features)) best = &variant;
  }
  return *best;
}

}  // namespace mpeval

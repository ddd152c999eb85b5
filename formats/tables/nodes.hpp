#pragma once

#include <string>
#include <vector>

#include "formats/context.hpp"
#include "formats/input.hpp"

namespace mpeval {

struct NodeLists {
  /// At least one list, of at least one element.
  std::vector<std::vector<Word>> nodes;
  /// One per list, or none.
  std::vector<std::string> labels;
};

/// A line, a bracket or a row of a .npy file per variable. A line may start with "x:", "x =" or a cell x.
NodeLists read_nodes(Input& input, const ReadContext& context);

}  // namespace mpeval

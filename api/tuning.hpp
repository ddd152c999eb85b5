#pragma once

#include "mpeval/notation.hpp"

namespace mpeval {

/// Puts the tuning file's costs to use, on the first call. If that file is damaged, the first handler that is not
/// empty is told why.
void load_tuning(const NoteHandler& on_warning);

}  // namespace mpeval

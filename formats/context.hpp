#pragma once

#include "algebra/rings/element_codec.hpp"
#include "core/sizes.hpp"

namespace mpeval {

/// What every reader needs beside its input.
struct ReadContext {
  const ElementCodec& codec;
  Elements elements = Elements::automatic;
  /// Input that would take more bytes is refused.
  std::uint64_t memory = too_many;
  NoteHandler on_note;
  NoteHandler on_warning;
  FirstRow first_row = FirstRow::automatic;
  unsigned threads = 1;
};

/// Of ReadOptions or Options.
const NoteHandler& warning_handler(const auto& options) {
  return options.on_warning ? options.on_warning : options.on_note;
}

}  // namespace mpeval

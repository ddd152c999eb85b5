#pragma once

#include <string>
#include <string_view>

#include "algebra/rings/element_codec.hpp"

namespace mpeval {

RingSpec parse_ring(std::string_view text, const NoteHandler& on_note = {});

/// Text that parse_ring() reads back.
std::string ring_name(const ElementCodec& codec);

}  // namespace mpeval

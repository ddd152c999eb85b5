#pragma once

#include "algebra/channels/channels.hpp"
#include "algebra/rings/extension.hpp"

namespace mpeval {

/// An extension of degree e as its values at a = 0, 1, ..., 2e - 2 in each of its base's channels. A product is
/// interpolated from them, and then reduced modulo m.
std::unique_ptr<const Channels> extension_channels(const Extension& ring, std::unique_ptr<const Channels> base);

}  // namespace mpeval

#pragma once

#include "algebra/channels/channels.hpp"
#include "algebra/rings/integers_modulo.hpp"

namespace mpeval {

/// Z/r as its own single channel where r suits the request, and otherwise as integers modulo enough primes.
std::unique_ptr<const Channels> integer_channels(const IntegersModulo& ring, const ChannelRequest& request);

ChannelCost integer_channel_cost(const IntegersModulo& ring, const ChannelRequest& request);

}  // namespace mpeval

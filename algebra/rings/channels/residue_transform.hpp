#pragma once

#include "algebra/rings/channels/channels.hpp"
#include "algebra/rings/transform.hpp"

namespace mpeval {

/// Number-theoretic transforms in each channel. The channels must have roots of unity of order `length`.
std::unique_ptr<const TransformBackend> residue_transforms(const Arithmetic& ring, size_t length,
                                                           std::unique_ptr<const Channels> channels);
TransformCost residue_transform_cost(Isa isa, const ChannelCost& channels, size_t length);

}  // namespace mpeval

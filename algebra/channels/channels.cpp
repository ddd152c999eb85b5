#include "algebra/channels/channels.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/channels/extension_channels.hpp"
#include "algebra/channels/integer_channels.hpp"
#include "algebra/costs.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

/// A digit of a product sums up to e products of digits, and the product is found from 2e - 1 values.
ChannelRequest base_request(const Extension& ring, const ChannelRequest& request) {
  return {request.summands * ring.degree(), request.root_order, std::max(request.points, 2 * ring.degree() - 1)};
}

}  // namespace

void Channels::renew(Residue* residues, size_t stride, size_t n, Buffer<Word>& words, size_t width) const {
  // A run stays in the first-level cache.
  constexpr size_t run = 512;
  Word* elements = words.reserve(run * width);
  for (size_t first = 0; first < n; first += run) {
    const size_t count = std::min(run, n - first);
    join(elements, residues + first, stride, count);
    split(residues + first, stride, elements, count);
  }
}

ChannelCost channel_cost(const Arithmetic& ring, const ChannelRequest& request) {
  const auto* extension = dynamic_cast<const Extension*>(&ring);
  if (extension == nullptr) return integer_channel_cost(dynamic_cast<const IntegersModulo&>(ring), request);
  const ChannelCost base = channel_cost(extension->base(), base_request(*extension, request));
  const double digits = extension->degree();
  const double values = 2 * digits - 1;
  const Costs& cost = costs(ring.isa());
  const double per_term = base.channels * values * cost.residue_term;
  const double transposition = digits * extension->base().width() * cost.call / 10;
  const double reduction = extension->reduction_calls() * extension->base().multiply_seconds(64) / 64;
  return {base.possible && digits <= most_channel_degree, base.channels * values, base.modulus,
          transposition + digits * (base.split_seconds + per_term),
          transposition + values * (base.join_seconds + per_term) + reduction};
}

std::unique_ptr<const Channels> make_channels(const Arithmetic& ring, const ChannelRequest& request) {
  if (!channel_cost(ring, request).possible) {
    throw LimitError("the ring is too large for products of this length by residues modulo small primes");
  }
  const auto* extension = dynamic_cast<const Extension*>(&ring);
  if (extension == nullptr) return integer_channels(dynamic_cast<const IntegersModulo&>(ring), request);
  return extension_channels(*extension, make_channels(extension->base(), base_request(*extension, request)));
}

}  // namespace mpeval

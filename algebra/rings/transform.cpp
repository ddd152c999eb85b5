#include "algebra/rings/transform.hpp"

#include <bit>
#include <stdexcept>

namespace mpeval {

/// It lies between arrays whose sizes are powers of two, so that they do not compete for the same sets of the cache.
constexpr size_t cache_line = 64;

Spectra::Spectra(const Transform& transform, size_t rows, size_t count)
    : lanes_(transform.lanes()),
      position_bytes_(transform.backend().position_bytes_),
      plane_bytes_(rows * lanes_ * position_bytes_ + cache_line),
      spacing_(transform.backend().planes_ * plane_bytes_ | cache_line),
      data_(std::make_shared<Buffer<std::byte>>(saturating_multiply(count, spacing_))) {}

void TransformBackend::values(Word* /*out*/, Spectrum /*factor*/, size_t /*positions*/) const {
  throw std::logic_error("this ring's spectra are not values at its roots of unity");
}

Target Transform::after(const Target& start, size_t rows) const {
  if (const auto* internal = std::get_if<InternalRows>(&start)) return InternalRows{internal->place + rows * lanes_};
  return std::get<Word*>(start) + words(rows);
}

bool Transform::serves(Window window) const {
  return std::has_single_bit(window.length) && window.length >= least_length(lanes_) &&
         window.length <= backend_.longest_ && window.first + window.kept <= window.length;
}

}  // namespace mpeval

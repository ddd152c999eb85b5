#pragma once

#include "algebra/rings/arithmetic.hpp"
#include "core/algorithm.hpp"

namespace mpeval::nusken_ziegler_paper {

/// The field itself if it has so many elements, and else an extension that has.
SharedArithmetic field_with(const SharedArithmetic& field, std::uint64_t elements);

/// For the worst points: those that need a search for a form, a shear, and an extension if the field is small.
Estimate estimate(const SharedArithmetic& base, const Shape& shape, const Settings& settings);

}  // namespace mpeval::nusken_ziegler_paper

#pragma once

#include <pybind11/pybind11.h>

#include <cstdint>
#include <span>

/// Borrows a flat array of uint64 for the length of a call. The buffer protocol, unlike NumPy's C interface, is the
/// same in every version of NumPy.
template <>
struct pybind11::detail::type_caster<std::span<const std::uint64_t>> {
  PYBIND11_TYPE_CASTER(std::span<const std::uint64_t>, const_name("numpy.ndarray"));

  bool load(handle source, bool /*convert*/) {
    if (!isinstance<buffer>(source)) return false;
    view_ = reinterpret_borrow<buffer>(source).request();
    if (view_.ndim != 1 || (view_.format != "L" && view_.format != "Q") || view_.itemsize != 8) return false;
    if (view_.size > 1 && view_.strides[0] != view_.itemsize) return false;
    value = {static_cast<const std::uint64_t*>(view_.ptr), static_cast<size_t>(view_.size)};
    return true;
  }

 private:
  buffer_info view_;
};

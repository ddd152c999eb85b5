#pragma once

#include "algebra/rings/extension.hpp"
#include "core/element_array.hpp"

namespace mpeval {

/// An extension of any ring, whose elements are their digits side by side. Products are schoolbook ones on planes,
/// so that the base's kernels run across the elements.
class DigitExtension : public Extension {
 public:
  DigitExtension(const SharedArithmetic& base, const std::vector<Word>& tail, bool is_field)
      : Extension(base, tail, tail.size(), is_field) {}

  void to_planes(Word* planes, const Word* in, size_t n) const override;
  void from_planes(Word* out, const Word* planes, size_t n) const override;
  double multiply_seconds(double n) const override;

 private:
  void add_elements(Word* out, const Word* a, const Word* b, size_t n) const override;
  void subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const override;
  void multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const override;
};

/// An extension of a field that has at least `size` elements, of the least prime degree and the same on every run.
/// It must have fewer than 2^64 elements.
SharedArithmetic extend_field(const SharedArithmetic& field, std::uint64_t size);

/// Elements of a field as elements of an extension of that width, or the converse for those that lie in the field.
ElementArray change_width(const ElementArray& elements, size_t width);

}  // namespace mpeval

#include "algorithms/yates/coefficient_box.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "algebra/grids/columns.hpp"
#include "core/algorithm.hpp"

namespace mpeval::yates {
namespace {

std::vector<std::uint64_t> exponents_up_to(std::uint64_t degree) {
  std::vector<std::uint64_t> exponents(degree + 1);
  std::iota(exponents.begin(), exponents.end(), 0);
  return exponents;
}

size_t count_terms(const Polynomials& polynomials) {
  size_t count = 0;
  for (const Terms& terms : polynomials.members) count += terms.support->size();
  return count;
}

}  // namespace

bool is_dense(const Supports& supports) { return supports[0]->kind() == Support::Kind::box && are_one_box(supports); }

CoefficientBox::CoefficientBox(const Arithmetic& ring, const Polynomials& polynomials,
                               const std::vector<std::uint64_t>& last_nodes)
    : ring_(ring), polynomials_(polynomials) {
  const Support& first = *polynomials.members[0].support;
  is_dense_ = is_dense(Shape::of(polynomials, 0).supports);
  if (is_dense_) {
    for (const std::uint64_t degree : first.degrees()) exponents_.push_back(exponents_up_to(degree));
  } else {
    find_exponents(last_nodes);
  }
}

std::uint64_t CoefficientBox::reduced(std::uint64_t exponent) const {
  return ring_.is_field() && exponent >= ring_.size() ? (exponent - 1) % (ring_.size() - 1) + 1 : exponent;
}

void CoefficientBox::find_exponents(const std::vector<std::uint64_t>& last_nodes) {
  std::vector<std::unordered_set<std::uint64_t>> found(last_nodes.size());
  std::vector<size_t> occurrences(last_nodes.size());
  for (const Terms& terms : polynomials_.members) {
    terms.support->for_each([&](size_t /*position*/, Monomial monomial) {
      for (const auto& [variable, exponent] : monomial) {
        found[variable].insert(reduced(exponent));
        ++occurrences[variable];
      }
    });
  }
  const size_t count = count_terms(polynomials_);
  for (size_t v = 0; v < found.size(); ++v) {
    if (occurrences[v] < count || count == 0) found[v].insert(0);
    std::vector<std::uint64_t>& exponents = exponents_.emplace_back(found[v].begin(), found[v].end());
    std::ranges::sort(exponents);
    // Trees and transforms need consecutive exponents, and beat a matrix of some dozens of columns.
    if (exponents.size() > 64 && exponents.back() / 2 <= std::max(last_nodes[v], exponents.size())) {
      exponents = exponents_up_to(exponents.back());
    }
  }
}

std::vector<double> CoefficientBox::lengths() const {
  std::vector<double> lengths(exponents_.size());
  std::ranges::transform(exponents_, lengths.begin(), [](const auto& exponents) { return exponents.size(); });
  return lengths;
}

const ElementArray* CoefficientBox::stored() const {
  return is_dense_ && polynomials_.members.size() == 1 ? polynomials_.members[0].coefficients.get() : nullptr;
}

ElementArray CoefficientBox::gather() const {
  if (is_dense_) return side_by_side(polynomials_).cells;
  std::vector<std::uint64_t> degrees(exponents_.size());
  std::ranges::transform(exponents_, degrees.begin(), [](const auto& exponents) { return exponents.size() - 1; });
  const std::vector<size_t> strides = box_strides(degrees);
  const size_t columns = polynomials_.members.size();
  ElementArray box = ElementArray::zeros(polynomials_.ring, box_size(degrees) * columns);
  std::vector<Word> sum(ring_.width());
  std::vector<Word> coefficient(ring_.width());
  for (size_t column = 0; column < columns; ++column) {
    const Terms& terms = polynomials_.members[column];
    terms.support->for_each([&](size_t position, Monomial monomial) {
      size_t row = 0;
      for (const auto& [v, exponent] : monomial) {
        row += strides[v] * (std::ranges::lower_bound(exponents_[v], reduced(exponent)) - exponents_[v].begin());
      }
      terms.coefficients->load(coefficient.data(), position);
      box.load(sum.data(), row * columns + column);
      ring_.add(sum.data(), sum.data(), coefficient.data(), 1);
      box.store(sum.data(), row * columns + column);
    });
  }
  return box;
}

std::pair<Polynomials, Polynomials> halve(const Polynomials& polynomials) {
  const RingSpec& ring = polynomials.ring;
  std::pair<Polynomials, Polynomials> halves{{ring, {}}, {ring, {}}};
  // Halving each polynomial keeps their columns filled alike, and an odd term goes to each side in turn.
  size_t odd_terms = 0;
  for (const Terms& terms : polynomials.members) {
    const size_t size = terms.support->size();
    const size_t middle = size / 2 + (size % 2 == 1 ? odd_terms++ % 2 : 0);
    MonomialList lower;
    MonomialList upper;
    terms.support->for_each(
        [&](size_t position, Monomial term) { (position < middle ? lower : upper).push_back(term); });
    halves.first.members.emplace_back(Support::sparse(polynomials.variables(), std::move(lower)),
                                      terms.coefficients->part(0, middle));
    halves.second.members.emplace_back(Support::sparse(polynomials.variables(), std::move(upper)),
                                       terms.coefficients->part(middle, size - middle));
  }
  return halves;
}

}  // namespace mpeval::yates

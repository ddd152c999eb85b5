#include "algorithms/amortized/balance.hpp"

#include <algorithm>

#include "algebra/univariate/element_index.hpp"
#include "algebra/univariate/nodes.hpp"
#include "algebra/univariate/polynomial.hpp"
#include "algebra/univariate/vandermonde.hpp"
#include "algorithms/amortized/large_order.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

/// Numbers of nodes.
using Places = std::vector<size_t>;

/// The places of each distinct node.
std::vector<Places> equal_nodes(const ElementList& nodes, size_t width) {
  ElementIndex index(width);
  std::vector<Places> groups;
  for (size_t place = 0; place < nodes.size() / width; ++place) {
    const size_t number = index.insert(&nodes[place * width]);
    groups.resize(index.size());
    groups[number].push_back(place);
  }
  return groups;
}

/// For nodes that are all distinct, with χ the product of the x - x_i and F_j the interpolant of the v_ji, a row
/// vanishes at them just if q χ + sum_j c_j F_j = 0 for some q. This writes the coefficients of χ to one column of a
/// matrix, and those of each F_j to the columns from `first` on. Its rows are `stride` words apart.
void write_congruence(const SharedArithmetic& field, Word* modulus, Word* first, size_t stride,
                      const KernelProblem& problem, const Places& block) {
  const size_t width = field->width();
  const size_t columns = problem.shifts.size();
  const size_t row = columns * width;
  ElementList nodes(block.size() * width);
  ElementList values(block.size() * row);
  for (size_t i = 0; i < block.size(); ++i) {
    std::copy_n(&problem.nodes[block[i] * width], width, &nodes[i * width]);
    copy_rows(&values[i * row], width, &problem.values[block[i] * width], problem.nodes.size(), columns, width);
  }
  const AxisMap map = plan_interpolation(field, nodes, {static_cast<double>(columns)}).make();
  ElementList interpolants = values;
  if (map.start) map.start()(interpolants.data(), values.data(), columns);
  copy_rows(first, stride, interpolants.data(), row, block.size(), row);
  copy_rows(modulus, stride, PolynomialRing(field).from_roots(nodes).words().data(), width, block.size() + 1, width);
}

/// Writes the blocks' congruences as conditions at these nodes, of which there are more than the congruences' degree.
/// They are the first of `out`, a run per node with a condition per block.
void impose_congruences(const SharedArithmetic& field, KernelProblem& out, const KernelProblem& problem,
                        const std::vector<Places>& blocks, const ElementList& nodes) {
  const size_t width = field->width();
  const size_t count = nodes.size() / width;
  const size_t run = blocks.size() * width;
  const size_t fibres = problem.shifts.size() + 1;
  const size_t row = fibres * width;
  const size_t length = blocks.front().size() + 1;
  const AxisMap::Apply evaluate =
      plan_evaluation(field, nodes, length, {static_cast<double>(fibres * blocks.size())}).make().start();
  ElementList values(count * row);
  for (size_t b = 0; b < blocks.size(); ++b) {
    ElementList coefficients(length * row);
    write_congruence(field, coefficients.data(), &coefficients[width], row, problem, blocks[b]);
    evaluate(values.data(), coefficients.data(), fibres);
    for (size_t fibre = 0; fibre < fibres; ++fibre) {
      const size_t column = fibre == 0 ? b : blocks.size() + fibre - 1;
      copy_rows(&out.values[column * out.nodes.size() + b * width], run, &values[fibre * width], row, count, width);
    }
    copy_rows(&out.nodes[b * width], run, nodes.data(), width, count, width);
  }
}

}  // namespace

KernelProblem balance(const SharedArithmetic& field, const KernelProblem& problem, std::uint64_t most_degree,
                      size_t blocks) {
  const size_t width = field->width();
  const std::vector<Places> groups = equal_nodes(problem.nodes, width);
  const std::uint64_t least_shift = std::ranges::min(problem.shifts);
  const std::uint64_t order =
      saturating_add(most_degree - least_shift, ceil_divide(problem.nodes.size() / width, blocks));

  // Dealing the nodes out in turn keeps equal ones apart. Those that outnumber the blocks are few, and stay as they
  // are.
  Places kept;
  std::vector<Places> dealt;
  size_t turn = 0;
  for (const Places& group : groups) {
    if (groups.size() <= order || group.size() > blocks) {
      kept.insert(kept.end(), group.begin(), group.end());
      continue;
    }
    for (const size_t place : group) {
      dealt.resize(std::min(turn + 1, blocks));
      dealt[turn++ % blocks].push_back(place);
    }
  }

  // A quotient q has a lower degree than the longest c_j, so this shift leaves each row its degree and its pivot.
  KernelProblem out{{}, {}, std::vector<std::uint64_t>(dealt.size(), least_shift + 1)};
  out.shifts.insert(out.shifts.end(), problem.shifts.begin(), problem.shifts.end());
  size_t word = dealt.size() * order * width;
  out.nodes.resize(word + kept.size() * width);
  out.values.resize(out.shifts.size() * out.nodes.size());
  if (!dealt.empty()) {
    // The field is large enough, since it has more distinct nodes than that.
    const ElementList ratio = element_of_large_order(*field, order);
    impose_congruences(field, out, problem, dealt, geometric_sequence(*field, field->one(), ratio.data(), order));
  }
  for (const size_t place : kept) {
    std::copy_n(&problem.nodes[place * width], width, &out.nodes[word]);
    copy_rows(&out.values[dealt.size() * out.nodes.size() + word], out.nodes.size(), &problem.values[place * width],
              problem.nodes.size(), problem.shifts.size(), width);
    word += width;
  }
  return out;
}

}  // namespace mpeval

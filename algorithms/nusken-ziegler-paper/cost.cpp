#include "algorithms/nusken-ziegler-paper/cost.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/dense_box.hpp"
#include "algebra/rings/channels/channels.hpp"
#include "algebra/rings/digit_extension.hpp"
#include "algebra/rings/matrix.hpp"
#include "algebra/univariate/vandermonde.hpp"
#include "algorithms/nusken-ziegler-paper/polynomial_product.hpp"

namespace mpeval::nusken_ziegler_paper {
namespace {

/// Beyond any memory, and small enough that no size wraps.
constexpr std::uint64_t most_cells = std::uint64_t{1} << 48;
/// An extension with more elements than this may have 2^64, since its degree is a prime.
constexpr std::uint64_t most_extension_size = std::uint64_t{1} << 32;
/// A list's own fields and the heap's record of it, and the calls that making it is worth.
constexpr double list_bytes = 64;
constexpr double list_calls = 4;

/// PolynomialRing::multiply() on factors of so many coefficients.
double polynomial_product_seconds(const Arithmetic& field, size_t size) {
  const size_t length = std::max(std::bit_ceil(2 * size), Transform::least_length(1));
  const TransformCost cost = field.transform_cost(length, size);
  const double by_rows = size * field.multiply_seconds(size);
  const double by_transforms = length * cost.seconds(length, 3, 2, 1) + 3 * cost.pass_seconds;
  // With those of a division, there are about so many lists for each product, which is copied as often.
  constexpr double lists = 5;
  const Costs& unit = costs(field.isa());
  return (cost.possible ? std::min(by_rows, by_transforms) : by_rows) +
         lists * (list_calls * unit.call + 2 * size * field.width() * unit.word_copy());
}

Estimate separation_cost(const Arithmetic& field, const Sizes& sizes, double ys, double cells) {
  // A pair takes two subtractions, three products for its inverse and one more; and it is tested and marked.
  constexpr double pair_operations = 6;
  constexpr double pair_moves = 4;
  const Costs& unit = costs(field.isa());
  const double pair = pair_operations * field.multiply_seconds(sizes.block) / sizes.block +
                      pair_moves * field.width() * unit.word_move();
  // A point's batch of inverses ends in one inversion. Fitted: that is worth so many products.
  constexpr double inversion_products = 100;
  const double point = inversion_products * field.multiply_seconds(1);
  // Each variable is sheared in and then renamed, which takes a call for each cell.
  const double cell = 2 * field.multiply_seconds(1) + polynomial_product_seconds(field, sizes.length) / sizes.length;
  return {ys * (sizes.pairs() * pair + 1.0 * sizes.blocks * sizes.block * point + cells * cell),
          sizes.pairs() / 8.0 + DenseBox::shear_bytes(field, sizes.length - 1)};
}

/// The bytes are those of one thread.
Estimate block_cost(const SharedArithmetic& field, const Sizes& sizes, double polynomials, double ys) {
  // A product modulo the modulus is three products, and the modulus with its inverse takes about so many.
  constexpr double modular = 3;
  const double setup = 6 + std::log2(sizes.block);
  const double products = setup + modular * (sizes.inner + sizes.rows / polynomials + polynomials) +
                          2.0 * sizes.rows * std::max(1.0, 1.0 * sizes.length / sizes.block);
  // An interpolation is about as much as so many evaluations.
  constexpr double interpolation = 4;
  const MapCost map = evaluation_cost(field, sizes.block, sizes.block, {});
  return {sizes.blocks * (products * polynomial_product_seconds(*field, sizes.block) +
                          (interpolation * ys + polynomials) * map.seconds),
          interpolation * map.bytes};
}

/// The bytes are those of one thread.
Estimate product_cost(const SharedArithmetic& field, const Sizes& sizes, double nodes) {
  const Costs& unit = costs(field->isa());
  const double word_bytes = sizeof(Word) * field->width();
  const double rows = sizes.rows;
  const double inner = sizes.inner;
  const double entries = rows * inner + (rows + inner) * sizes.columns;
  MapCost maps = evaluation_cost(field, nodes, nodes, {.fibres = entries});
  if (has_fourier_nodes(*field, sizes.product_length())) {
    constexpr double lane_lists = 12;
    const double lanes = std::max(entries, wide_lanes * (inner + 2.0 * sizes.columns));
    maps = {lanes * nodes * field->transform_cost(nodes, 1).seconds(nodes, 1, 1, 1),
            lane_lists * wide_lanes * nodes * word_bytes};
  }

  const auto leaf_side = [&](double side) { return std::ceil(side / std::exp2(sizes.levels)); };
  const double a = leaf_side(rows);
  const double b = leaf_side(inner);
  const double c = leaf_side(sizes.columns);
  const MatrixCost cost = field->matrix_cost(b);
  // Fitted: a leaf makes its channels and its lists anew, and the recursion copies each of its entries so many times.
  const double channels = cost.element_bytes / sizeof(Residue);
  const double leaf_calls = 60 * channels * channels;
  constexpr double copies = 6;
  const double leaf = a * b * (cost.conversion_seconds + c * cost.cell_seconds) +
                      c * (b * cost.input_seconds + a * cost.output_seconds) + leaf_calls * unit.call +
                      copies * (a * b + (a + b) * c) * field->width() * unit.word_copy();
  // An entry is moved to its column, to its node's matrix and back, in memory that is new.
  const double moving = 3 * field->width() * unit.word_move() + word_bytes * unit.fresh_byte;
  // At a node, the recursion holds under so many times the three matrices.
  const double held = sizes.levels == 0 ? 1 : 6;
  return {
      maps.seconds + nodes * (entries * moving + std::pow(7, sizes.levels) * leaf),
      maps.bytes + entries * (held * word_bytes + cost.element_bytes) + 3 * nodes * std::max(rows, inner) * word_bytes};
}

}  // namespace

SharedArithmetic field_with(const SharedArithmetic& field, std::uint64_t elements) {
  return field->size() >= elements ? field : extend_field(field, elements);
}

Estimate estimate(const SharedArithmetic& base, const Shape& shape, const Settings& settings) {
  if (shape.points == 0) return {};
  const size_t polynomials = shape.supports.size();
  std::vector<std::uint64_t> degrees = shape.degrees();
  const bool has_pairs = shape.points > 1 && (settings.block_size != 0 ? settings.block_size > 1 : degrees[0] > 0);
  const std::uint64_t total_degree = shape.total_degree();
  double ys = 0;
  for (size_t v = 1; v < degrees.size(); ++v) {
    if (degrees[v] == 0) continue;
    ++ys;
    if (has_pairs) degrees[v] = std::min(total_degree, saturating_add(degrees[v], degrees[0]));
  }
  const double cells = 1.0 * box_size(degrees) * polynomials;
  if (cells >= most_cells || shape.points >= most_cells) {
    return {.refusal = "it holds every point, and every monomial within the degrees, and no memory has room for them"};
  }
  const Sizes sizes(degrees, polynomials, shape.points, settings);
  const bool may_shear = has_pairs && ys > 0;
  const std::uint64_t elements = std::max<std::uint64_t>(sizes.product_length(), may_shear ? sizes.pairs() + 1 : 0);
  if (elements > std::max(base->size(), most_extension_size)) {
    return {.refusal = "its blocks need a field of " + std::to_string(elements) +
                       " elements, and it extends a field only to reach up to 2^32"};
  }
  const SharedArithmetic field = field_with(base, elements);
  if (!field->channel_cost({static_cast<double>(std::max(sizes.inner, sizes.product_length()))}).possible) {
    return {.refusal = "the field is too large for Eigen, which multiplies residues modulo small primes"};
  }

  const size_t length = sizes.product_length();
  const double nodes = has_fourier_nodes(*field, length) ? std::bit_ceil(length) : length;
  const Estimate separation = may_shear ? separation_cost(*field, sizes, ys, cells) : Estimate();
  const Estimate blocks = block_cost(field, sizes, polynomials, ys);
  const Estimate product = product_cost(field, sizes, nodes);

  const double word_bytes = sizeof(Word) * field->width();
  const double n = shape.variables();
  // A point has its coordinates and its share of its block's curve; and so many words that number and sort it.
  constexpr double modulus_lists = 3;
  constexpr double numbers = 8;
  const double points = shape.points * ((n + ys + modulus_lists) * word_bytes + numbers * sizeof(size_t)) +
                        sizes.blocks * (2 * n + modulus_lists + 2) * list_bytes;
  // The three matrices, each of whose entries is held by its values or by its coefficients.
  const double entries = 1.0 * sizes.rows * sizes.inner + (1.0 * sizes.rows + sizes.inner) * sizes.columns;
  const double matrices = entries * (nodes * word_bytes + list_bytes) + (cells + (may_shear ? n * n : 0)) * word_bytes;
  const double threads = std::min<double>(settings.threads, std::max<double>(sizes.blocks, nodes));
  return {separation.seconds + (blocks.seconds + product.seconds) / threads,
          points + matrices + std::max(separation.bytes, threads * std::max(blocks.bytes, product.bytes))};
}

}  // namespace mpeval::nusken_ziegler_paper

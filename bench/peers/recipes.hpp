#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/algorithm.hpp"

// What a user of NTL or FLINT can do without mpeval. Converting the coefficients counts as preparation.
//
// A recipe's estimate only sizes its run, and is never reported as a result. Its constants are seconds per term and
// point, right to a small factor on a recent x86-64 core.
namespace mpeval::bench {

Algorithm ntl_loop();
Algorithm ntl_matrix();
Algorithm ntl_bitsliced();

// These are defined only where FLINT is installed.
Algorithm flint_mpoly();
Algorithm flint_matrix();
Algorithm flint_monomials();
Algorithm flint_rows();
Algorithm flint_compose();
Algorithm flint_fq_loop();
Algorithm flint_fq_matrix();
std::string flint_release();

/// A call that fills its argument with the values of one box of coefficients on the grid of these nodes, by one
/// nmod_mat_mul per axis and slice. The ring is a prime field below 2^64, and a variable has a node per power.
std::function<void(std::vector<Word>&)> flint_grid(const Polynomials& polynomials,
                                                   std::vector<std::vector<Word>> nodes);

/// Points per matrix product: enough that the product runs at full speed.
inline constexpr size_t matrix_batch = 256;

/// For a recipe that reaches its full speed on whole batches.
inline Estimate batched_estimate(const Shape& shape, size_t batch, double seconds_per_term) {
  return {seconds_per_term * shape.terms() * round_up(shape.points, batch), 0, {}};
}

inline Estimate refuse(std::string reason) { return {0, 0, std::move(reason)}; }

inline bool is_one_box(const Shape& shape) {
  return shape.supports.size() == 1 && shape.supports[0]->kind() == Support::Kind::box;
}

inline bool is_dense_bivariate(const Shape& shape) { return is_one_box(shape) && shape.variables() == 2; }

inline bool is_word_prime_field(const RingSpec& ring) {
  return ring.is_field && !ring.is_extension() && ring.characteristic.size() == 1;
}

/// A box of coefficients, seen as a matrix with a row for each monomial in the first half of the variables.
struct Rectangle {
  long rows = 1;
  long columns = 1;

  explicit Rectangle(const Support& support) {
    const size_t n = support.variables();
    for (size_t v = 0; v < n; ++v) (v < n / 2 ? rows : columns) *= static_cast<long>(support.degrees()[v] + 1);
  }
  explicit Rectangle(const Polynomials& polynomials) : Rectangle(*polynomials.members[0].support) {}
};

template <class Recipe>
std::unique_ptr<Prepared> prepare_as(const Polynomials& polynomials) {
  return std::make_unique<Recipe>(polynomials);
}

template <Estimate (*Price)(const Shape&, const Settings&), std::unique_ptr<Prepared> (*Prepare)(const Polynomials&)>
Algorithm recipe(std::string_view name) {
  return {.name = name, .plan = [](const Shape& shape, const Settings& settings) {
            return Plan{Price(shape, settings), Prepare};
          }};
}

}  // namespace mpeval::bench

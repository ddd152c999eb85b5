#include <NTL/mat_GF2.h>

#include <algorithm>

#include "bench/peers/monomial_chain.hpp"
#include "bench/peers/recipes.hpp"

namespace mpeval::bench {
namespace {

/// Keeps the table of a few thousand monomials within a megabyte or two.
constexpr size_t batch = 2048;

/// A bit per point: a monomial's row is the AND of two others, and one mat_GF2 product applies all the coefficients.
class Bitsliced final : public Prepared {
 public:
  explicit Bitsliced(const Polynomials& polynomials) : chain_(monomial_chain(*polynomials.members[0].support)) {
    coefficients_.SetDims(polynomials.members.size(), chain_.size());
    std::vector<Word> bits(chain_.size());
    for (long row = 0; row < coefficients_.NumRows(); ++row) {
      polynomials.members[row].coefficients->load(bits.data(), 0, bits.size());
      pack(coefficients_[row], bits, bits.size());
    }
  }

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    NTL::mat_GF2 coordinates(NTL::INIT_SIZE, points.columns, batch);
    NTL::mat_GF2 monomials(NTL::INIT_SIZE, chain_.size(), batch);
    NTL::mat_GF2 product;
    std::vector<Word> bits(batch, 1);
    pack(monomials[0], bits, batch);
    for (size_t first = 0; first < points.rows; first += batch) {
      const size_t count = std::min(batch, points.rows - first);
      for (size_t variable = 0; variable < points.columns; ++variable) {
        points.load_column(bits.data(), variable, first, count);
        pack(coordinates[variable], bits, count);
      }
      for (size_t term = 1; term < chain_.size(); ++term) {
        intersect(monomials[term], monomials[chain_[term].parent], coordinates[chain_[term].variable]);
      }
      NTL::mul(product, coefficients_, monomials);
      for (size_t column = 0; column < values.columns; ++column) {
        const _ntl_ulong* words = product[column].rep.elts();
        for (size_t i = 0; i < count; ++i) bits[i] = (words[i / word_bits] >> (i % word_bits)) & 1;
        values.store_column(bits.data(), column, first, count);
      }
    }
    return {};
  }

 private:
  static constexpr size_t word_bits = NTL_BITS_PER_LONG;

  static void pack(NTL::vec_GF2& row, const std::vector<Word>& bits, size_t count) {
    NTL::clear(row);
    _ntl_ulong* words = row.rep.elts();
    for (size_t i = 0; i < count; ++i) words[i / word_bits] |= bits[i] << (i % word_bits);
  }

  static void intersect(NTL::vec_GF2& out, const NTL::vec_GF2& a, const NTL::vec_GF2& b) {
    for (size_t i = 0; i < batch / word_bits; ++i) out.rep[i] = a.rep[i] & b.rep[i];
  }

  std::vector<ChainLink> chain_;
  NTL::mat_GF2 coefficients_;
};

Estimate estimate(const Shape& shape, const Settings& /*settings*/) {
  if (!shape.ring.is_binary() || shape.ring.is_extension() || !share_a_dense_support(shape)) {
    return refuse("it takes polynomials with one dense support over GF(2)");
  }
  return batched_estimate(shape, batch, 5e-12);
}

}  // namespace

Algorithm ntl_bitsliced() { return recipe<estimate, prepare_as<Bitsliced>>("ntl-bitsliced"); }

}  // namespace mpeval::bench

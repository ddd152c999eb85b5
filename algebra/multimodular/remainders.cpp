#include "algebra/multimodular/remainders.hpp"

#include <gmp.h>

#include <algorithm>
#include <utility>

#include "algebra/multimodular/stage.hpp"
#include "core/checkpoint.hpp"
#include "core/phases.hpp"

namespace mpeval::multimodular {

Divisor::Divisor(std::vector<Word> words)
    : words_(std::move(words)), reciprocal_(words_.size() == 1 ? too_many / words_[0] : 0) {}

void Divisor::reduce(Word* out, size_t out_width, const Word* in, size_t width, size_t n) const {
  operation_count += n;
  checkpoint(n * width * words_.size());
  if (width == 1 && out_width == 1 && words_.size() == 1) {
    const Word divisor = words_[0];
    const Word reciprocal = reciprocal_;
    for (size_t i = 0; i < n; ++i) {
      // The quotient is at most one too small.
      const Word rest = in[i] - static_cast<Word>(static_cast<__uint128_t>(in[i]) * reciprocal >> 64) * divisor;
      out[i] = std::min(rest, rest - divisor);
    }
    return;
  }
  const size_t size = words_.size();
  const auto* divisor = reinterpret_cast<const mp_limb_t*>(words_.data());
  std::vector<mp_limb_t> quotient(width);
  std::vector<mp_limb_t> rest(std::max(size, out_width));
  for (size_t i = 0; i < n; ++i) {
    const auto* integer = reinterpret_cast<const mp_limb_t*>(in + i * width);
    if (width < size) {
      std::copy_n(integer, width, rest.data());
    } else if (size == 1) {
      rest[0] = mpn_mod_1(integer, width, *divisor);
    } else {
      mpn_tdiv_qr(quotient.data(), rest.data(), 0, integer, width, divisor, size);
    }
    std::copy_n(rest.data(), out_width, out + i * out_width);
  }
}

Table Divisor::reduce(const Table& integers, const RingSpec& ring, unsigned threads) const {
  const Phase phase("reduction");
  Table result(ring, integers.rows, integers.columns);
  const size_t width = integers.cells.width();
  const size_t out_width = ring.width();
  for_batches(result.cells.size(), batch, threads, [&]() -> BatchWork {
    return [&, in = std::vector<Word>(batch * width), out = std::vector<Word>(batch * out_width)](
               size_t first, size_t count) mutable {
      integers.cells.load(in.data(), first, count);
      reduce(out.data(), out_width, in.data(), width, count);
      result.cells.store(out.data(), first, count);
    };
  });
  return result;
}

}  // namespace mpeval::multimodular

#include <algorithm>
#include <bit>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/channels/channels.hpp"
#include "algebra/rings/integers.hpp"
#include "algebra/rings/integers_modulo.hpp"
#include "algebra/rings/primes.hpp"
#include "core/buffer.hpp"
#include "core/checkpoint.hpp"
#include "core/ntl_lock.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

/// Transforms keep entries below 4p in 32 bits. On Eigen, 24 bits are the most that need only one limb. Our product is
/// fastest per bit on short moduli, which pays for their conversions once sums are long.
unsigned prime_bits(const Arithmetic& ring, const ChannelRequest& request) {
  if (request.root_order != 0) return 30;
  if (products_on_eigen(ring.isa())) return 24;
  // Both are fitted. The conversions grow as the square of the width.
  constexpr size_t most_words = 8;
  constexpr double least_summands_per_word = 400;
  const bool deep =
      request.points == 1 && ring.width() <= most_words && request.summands >= least_summands_per_word * ring.width();
  return deep ? std::countr_zero(largest_short_modulus) : 30;
}

/// Whether an element's quotient by each prime fits a double with room to spare.
bool splits_in_doubles(const IntegersModulo& ring, double least_prime) {
  return ring.width() == 1 && std::exp2(ring.bits()) <= 0x1p50 * least_prime;
}

bool is_own_channel(const IntegersModulo& ring, const ChannelRequest& request) {
  const std::uint64_t r = ring.size();
  if (request.root_order != 0) {
    return r < Word{1} << 30 && r > 2 && r % request.root_order == 1 && r >= request.points && is_small_prime(r);
  }
  return r <= Word{1} << 31 && (request.points == 1 || (r >= request.points && is_small_prime(r)));
}

/// The primes' product must be over twice any sum.
double product_bits(const IntegersModulo& ring, const ChannelRequest& request) {
  return 2.0 * ring.bits() + std::log2(std::max(request.summands, 1.0)) + 1;
}

std::vector<Residue> primes_for(const IntegersModulo& ring, const ChannelRequest& request) {
  return choose_primes(product_bits(ring, request), prime_bits(ring, request), request.root_order, request.points);
}

size_t limbs_for(const IntegersModulo& ring) { return ceil_divide(ring.bits() + 1, limb_bits); }

class OwnChannel final : public Channels {
 public:
  explicit OwnChannel(const IntegersModulo& ring) : kernels_(kernels<ResidueKernels>(ring.isa())) {
    add_channel(ring.size(), 1);
  }

  void split(Residue* out, size_t stride, const Word* in, size_t n) const override {
    kernels_.cut(out, stride, 1, in, 1, n);
  }
  void join(Word* out, const Residue* in, size_t /*stride*/, size_t n) const override { kernels_.widen(out, in, n); }
  void renew(Residue* /*residues*/, size_t /*stride*/, size_t /*n*/, Buffer<Word>& /*words*/,
             size_t /*width*/) const override {}

 private:
  const ResidueKernels& kernels_;
};

class PrimeChannels final : public Channels {
 public:
  PrimeChannels(const IntegersModulo& ring, const std::vector<Residue>& primes)
      : ring_(ring),
        kernels_(kernels<ResidueKernels>(ring.isa())),
        primes_(primes),
        in_doubles_(splits_in_doubles(ring, std::ranges::min(primes))),
        pieces_(ceil_divide(ring.bits(), 32)) {
    const NtlLock lock;
    const NTL::ZZ r = to_integer(ring.modulus());
    const auto add_multiple = [&](const NTL::ZZ& multiple) {
      const NTL::ZZ rest = multiple % r;
      add_constant(rest);
      whole_constants_.push_back(NTL::trunc_long(rest, 64));
      ratios_.push_back(std::ldexp(NTL::conv<double>((rest << 64) / r), -64));
    };
    NTL::ZZ product(1);
    for (const long p : primes) product *= p;
    for (const long p : primes) {
      add_channel(p, inverse_mod(product / p % p, p));
      add_multiple(product / p);
      reciprocals_.push_back(1.0 / p);
      for (size_t j = 0; j < pieces_; ++j) places_.push_back(twiddle(power_mod(2, 32 * j, p), p));
    }
    add_multiple(-product);
    whole_constants_.push_back(ring.modulus()[0]);
    const NTL::ZZ wrap = NTL::power2_ZZ(limbs_for(ring) * limb_bits);
    add_constant(-r % wrap);
    add_constant(-(r << limb_bits) % wrap);
  }

  void split(Residue* out, size_t stride, const Word* in, size_t n) const override {
    if (ring_.size() <= std::ranges::min(primes_)) {
      for (size_t c = 0; c < size(); ++c) kernels_.cut(out + c * stride, 0, 1, in, 1, n);
      return;
    }
    if (in_doubles_) return kernels_.remainders(out, stride, primes_.data(), reciprocals_.data(), size(), in, n);
    constexpr size_t run = 256;
    thread_local Buffer<Residue> scratch;
    for (size_t first = 0; first < n; first += run) {
      const size_t count = std::min(run, n - first);
      checkpoint(count * pieces_ * size());
      // After the checkpoint, since a check may call the library and so move the scratch space.
      Residue* pieces = scratch.reserve(pieces_ * run);
      kernels_.cut(pieces, run, pieces_, in + first * ring_.width(), ring_.width(), count);
      for (size_t c = 0; c < size(); ++c) {
        kernels_.combine(modulus(c), out + c * stride + first, pieces, run, &places_[c * pieces_], pieces_, count);
      }
    }
  }

  void join(Word* out, const Residue* in, size_t stride, size_t n) const override {
    const Recombination crt{
        size(),         ring_.width(),          limbs_for(ring_), reciprocals_.data(), constants_.data(),
        ratios_.data(), whole_constants_.data()};
    constexpr size_t run = 4096;
    for (size_t first = 0; first < n; first += run) {
      const size_t count = std::min(run, n - first);
      checkpoint(count * crt.primes * crt.words);
      kernels_.recombine(crt, out + first * crt.words, in + first, stride, count);
    }
  }

 private:
  void add_constant(NTL::ZZ constant) {
    for (size_t k = 0; k < limbs_for(ring_); ++k, constant >>= limb_bits) {
      constants_.push_back(NTL::trunc_long(constant, limb_bits));
    }
  }

  const IntegersModulo& ring_;
  const ResidueKernels& kernels_;
  std::vector<Residue> primes_;
  bool in_doubles_;
  /// Otherwise an element is cut into pieces of 32 bits, and places_ holds their place values modulo each prime.
  size_t pieces_;
  std::vector<Twiddle> places_;
  std::vector<double> reciprocals_;
  std::vector<Residue> constants_;
  std::vector<double> ratios_;
  std::vector<Word> whole_constants_;
};

}  // namespace

std::unique_ptr<const Channels> IntegersModulo::channels(const ChannelRequest& request) const {
  if (is_own_channel(*this, request)) return std::make_unique<OwnChannel>(*this);
  return std::make_unique<PrimeChannels>(*this, primes_for(*this, request));
}

ChannelCost IntegersModulo::channel_cost(const ChannelRequest& request) const {
  const double term = costs(isa()).residue_term;
  // Narrowing or widening a word is half the work of a term.
  if (is_own_channel(*this, request)) return {true, 1, static_cast<Residue>(size()), term / 2, term / 2, true};
  const double needed_bits = product_bits(*this, request);
  // The primes lie a little below their bound.
  constexpr double lost_bits = 0.1;
  double primes = std::floor(needed_bits / (prime_bits(*this, request) - lost_bits)) + 1;
  // About one in ten of the candidates is prime, so only a long transform can run short of them.
  const bool scarce = primes * request.root_order > 0x1p22;
  if (primes > most_channel_primes || request.root_order >= Word{1} << 30) return {};
  if (scarce) primes = primes_for(*this, request).size();
  if (primes == 0 || primes > most_channel_primes) return {};
  // For the same reason, the first prime that is 1 modulo the order is some multiples of it up.
  const double modulus = std::max(std::exp2(needed_bits / primes), 8.0 * request.root_order + 3);
  // In terms: each kernel takes a step per prime and per piece or limb. The fixed parts beside the primes, and the
  // prices of the two kernels for single words, are fitted.
  const double pieces = ceil_divide(bits(), 32);
  const double split = splits_in_doubles(*this, modulus) ? (primes + 2) * 0.7 : (primes + 4) * pieces;
  const double join = width() == 1 ? (primes + 2) * 1.2 : (primes + 8) * (limbs_for(*this) + 2);
  return {true, primes, static_cast<Residue>(std::min(modulus, 0x1p30)), split * term, join * term};
}

}  // namespace mpeval

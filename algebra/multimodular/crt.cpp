#include "algebra/multimodular/crt.hpp"

#include <utility>

#include "algebra/multimodular/remainders.hpp"
#include "algebra/rings/integers.hpp"
#include "algebra/rings/integers_modulo.hpp"
#include "core/checkpoint.hpp"
#include "core/ntl_lock.hpp"
#include "core/phases.hpp"
#include "core/progress.hpp"

namespace mpeval::multimodular {
namespace {

class ByRemainders final : public Stage {
 public:
  ByRemainders(Box f, std::vector<Word> primes, std::vector<Word> moduli, const Context& context, ResidueMaker make)
      : f_(std::move(f)),
        context_(context),
        make_(std::move(make)),
        primes_(std::move(primes)),
        crt_(std::move(moduli), f_.ring, context.settings) {
    if (!context.keeps_tables) return;
    for (size_t j = 0; j < primes_.size(); ++j) kept_.push_back(build(j));
  }

  Table evaluate(const Table& points, Counts& counts) const override {
    LoopProgress progress;
    Table values = crt_.combine(points.rows, f_.polynomials(), [&](size_t j) {
      progress.advance(static_cast<double>(j) / primes_.size());
      const OwnedStage fresh = kept_.empty() ? build(j) : nullptr;
      Table residues = (fresh ? fresh : kept_[j])->evaluate(reduced(points, j), counts);
      if (context_.observer) context_.observer(f_, points, crt_.moduli(), j, residues);
      return residues;
    });
    counts.primes = primes_.size();
    counts.largest_prime = primes_.back();
    return values;
  }

 private:
  RingSpec ring(size_t j) const { return {{crt_.moduli()[j]}}; }
  Table reduced(const Table& integers, size_t j) const {
    return Divisor({crt_.moduli()[j]}).reduce(integers, ring(j), context_.settings.threads);
  }
  OwnedStage build(size_t j) const { return make_({ring(j), f_.extent, reduced(f_.coefficients, j)}, primes_[j]); }

  Box f_;
  const Context& context_;
  ResidueMaker make_;
  std::vector<Word> primes_;
  StreamingCrt crt_;
  std::vector<OwnedStage> kept_;
};

}  // namespace

StreamingCrt::StreamingCrt(std::vector<Word> moduli, RingSpec target, const Settings& settings)
    : moduli_(std::move(moduli)),
      target_(std::move(target)),
      settings_(settings),
      ring_(modular_arithmetic(target_.characteristic, false, settings.isa)),
      cofactors_((moduli_.size() + 1) * ring_->width()) {
  const NtlLock lock;
  const NTL::ZZ r = to_integer(target_.characteristic);
  const size_t width = ring_->width();
  NTL::ZZ product(1);
  for (const Word& modulus : moduli_) {
    checkpoint(product.size());
    product *= to_integer({&modulus, 1});
  }
  inverses_.resize(moduli_.size());
  for (size_t j = 0; j < moduli_.size(); ++j) {
    checkpoint(product.size() * width);
    const NTL::ZZ modulus = to_integer({&moduli_[j], 1});
    const NTL::ZZ cofactor = product / modulus;
    to_words({&inverses_[j], 1}, NTL::InvMod(cofactor % modulus, modulus));
    to_words({&cofactors_[j * width], width}, cofactor % r);
  }
  to_words({&cofactors_[moduli_.size() * width], width}, -product % r);
}

Table StreamingCrt::combine(size_t rows, size_t columns, const std::function<Table(size_t)>& residues) const {
  const size_t size = rows * columns;
  const size_t width = ring_->width();
  const Divisor r(target_.characteristic);
  std::vector<Word> sums(size * width);
  // The true fractional part is below 1/2, so a quarter keeps rounding errors from changing the whole part.
  std::vector<double> wraps(size, 0.25);

  // Adds cofactor j times the words that `factors` writes for a batch.
  const auto accumulate = [&](size_t j, const auto& factors) {
    const Phase phase("remaindering");
    for_batches(size, batch, settings_.threads, [&]() -> BatchWork {
      return [&, words = std::vector<Word>(batch), elements = std::vector<Word>(batch * width)](size_t first,
                                                                                                size_t count) mutable {
        factors(words.data(), first, count);
        r.reduce(elements.data(), width, words.data(), 1, count);
        Word* sum = &sums[first * width];
        ring_->multiply_add(sum, elements.data(), single(&cofactors_[j * width]), each(sum), count);
      };
    });
  };
  for (size_t j = 0; j < moduli_.size(); ++j) {
    const Table x = residues(j);
    const SharedArithmetic small = modular_arithmetic({moduli_[j]}, false, settings_.isa);
    accumulate(j, [&, reciprocal = 1.0 / moduli_[j]](Word* y, size_t first, size_t count) {
      x.cells.load(y, first, count);
      small->scale(y, y, &inverses_[j], count);
      for (size_t i = 0; i < count; ++i) wraps[first + i] += static_cast<std::int64_t>(y[i]) * reciprocal;
    });
  }
  accumulate(moduli_.size(), [&](Word* whole, size_t first, size_t count) {
    for (size_t i = 0; i < count; ++i) whole[i] = static_cast<std::int64_t>(wraps[first + i]);
  });
  Table result(target_, rows, columns);
  result.cells.store(sums.data(), 0, size);
  return result;
}

OwnedStage by_remainders(Box f, double value_bits, Moduli moduli, const Context& context, ResidueMaker make) {
  std::vector<Word> primes = moduli.primes(value_bits);
  std::vector<Word> powers = primes;
  for (Word& power : powers) power = moduli.power(power);
  return std::make_unique<ByRemainders>(std::move(f), std::move(primes), std::move(powers), context, std::move(make));
}

}  // namespace mpeval::multimodular

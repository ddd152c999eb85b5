#pragma once

#include "algebra/rings/arithmetic.hpp"

namespace mpeval {

/// Z/r.
class IntegersModulo : public Arithmetic {
 public:
  /// r, least significant word first, without leading zeros.
  const std::vector<Word>& modulus() const { return modulus_; }
  /// The bit length of r - 1.
  size_t bits() const { return bits_; }

  bool invert(Word* out, const Word* a) const final;
  void element_at(Word* out, std::uint64_t index) const final;
  std::uint64_t index_of(const Word* a) const final;

  /// Z/r is its own single channel where r suits the request, and otherwise integers modulo enough primes.
  std::unique_ptr<const Channels> channels(const ChannelRequest& request) const override;
  ChannelCost channel_cost(const ChannelRequest& request) const override;
  /// In any extension, by Euclid's algorithm.
  bool invert_in(const Extension& extension, Word* out, const Word* a) const final;

 protected:
  IntegersModulo(const RingSpec& ring, Isa isa);

 private:
  std::vector<Word> modulus_;
  size_t bits_;
};

/// r up to 2^64, on the vector kernels.
class WordIntegers : public IntegersModulo {
 public:
  WordIntegers(const RingSpec& ring, Isa isa);

  double multiply_seconds(double n) const override;

 private:
  void add_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    kernels_.add(constants_, out, a, b, n);
  }
  void subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    kernels_.subtract(constants_, out, a, b, n);
  }
  void multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const override {
    kernels_.multiply_add(constants_, out, a, b, c, n);
  }

  const WordKernels& kernels_;
  WordModulus constants_;
};

/// `is_prime` may be false where that is not known.
SharedArithmetic modular_arithmetic(const std::vector<Word>& modulus, bool is_prime, Isa isa);

}  // namespace mpeval

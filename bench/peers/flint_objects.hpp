#pragma once

// FLINT's headers define macros such as `ulong`, so the standard ones come first.
#include <algorithm>
#include <deque>
#include <functional>
#include <type_traits>
#include <vector>

#include "bench/peers/recipes.hpp"

// FLINT 3 declares its GMP functions only if gmp.h precedes it, and FLINT 2 keeps the nmod functions in nmod_vec.h.
#include <gmp.h>

#include <flint/flint.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>

namespace mpeval::bench {

static_assert(std::is_same_v<ulong, Word>, "words are passed to FLINT as they are");

/// Owns a FLINT object, named by its array type such as nmod_poly_t, and stands in for it in calls.
template <class Handle>
class Owned {
 public:
  using Object = std::remove_extent_t<Handle>;

  template <class Init, class... Arguments>
  Owned(std::function<void(Object*)> clear, Init init, Arguments&&... arguments) : clear_(std::move(clear)) {
    init(object_, arguments...);
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { clear_(object_); }

  operator Object*() const { return object_; }
  Object* operator->() const { return object_; }

 private:
  // FLINT 2 omits const from many parameters that it only reads. It starts as zeros, since 2.9's
  // fq_default_ctx_init_modulus overwrites an integer that it has not initialised.
  mutable Handle object_{};
  std::function<void(Object*)> clear_;
};

struct WordPolynomial : Owned<nmod_poly_t> {
  explicit WordPolynomial(Word prime) : Owned(nmod_poly_clear, nmod_poly_init, prime) {}
};

struct WordMatrix : Owned<nmod_mat_t> {
  WordMatrix(slong rows, slong columns, Word prime) : Owned(nmod_mat_clear, nmod_mat_init, rows, columns, prime) {}
  Word* row(slong index) const { return nmod_mat_entry_ptr(*this, index, 0); }
};

inline nmod_t word_modulus(const RingSpec& ring) {
  nmod_t modulus;
  nmod_init(&modulus, ring.characteristic[0]);
  return modulus;
}

inline std::vector<Word> coefficient_words(const Polynomials& polynomials) {
  return words_of(*polynomials.members[0].coefficients);
}

inline bool is_word_box(const Shape& shape) { return is_word_prime_field(shape.ring) && is_one_box(shape); }

inline bool is_word_bivariate(const Shape& shape) { return is_word_box(shape) && shape.variables() == 2; }

inline Estimate refuse_all_but_word_bivariate() {
  return refuse("it takes one dense bivariate polynomial modulo a prime below 2^64");
}

}  // namespace mpeval::bench

#pragma once

#include <memory>
#include <vector>

#include "algebra/univariate/polynomial.hpp"
#include "api/internals.hpp"
#include "mpeval/extend.hpp"

namespace mpeval::extend {

/// The way to an Array's words, which are reduced elements in RingSpec's layout.
struct Access {
  static std::vector<Word>& words(Array& array) { return array.words_; }
  static const std::vector<Word>& words(const Array& array) { return array.words_; }
};

/// What arithmetic in one ring needs. It belongs to one thread.
struct Tools {
  Tools(Ring own_ring, const SharedArithmetic& own_arithmetic)
      : ring(std::move(own_ring)), arithmetic(own_arithmetic), polynomials(own_arithmetic) {}

  Ring ring;
  SharedArithmetic arithmetic;
  PolynomialRing polynomials;
};

/// A call of a registered algorithm on this thread. While it lives, arrays of any ring work at the job's vector level.
/// It starts without transforms, so that no call's count depends on those before it.
class Call {
 public:
  Call(const Algorithm& algorithm, const Ring& ring, const SharedArithmetic& arithmetic);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call();

  /// Null outside a call.
  static const Algorithm* running();
  /// Outside a call they are at the processor's level.
  static std::shared_ptr<Tools> tools(const Ring& ring);

 private:
  const Algorithm& algorithm_;
  Isa isa_;
  /// The latest first.
  std::vector<std::shared_ptr<Tools>> tools_;
  Call* outer_;
};

}  // namespace mpeval::extend

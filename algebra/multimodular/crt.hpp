#pragma once

#include "algebra/multimodular/stage.hpp"

namespace mpeval::multimodular {

/// The explicit Chinese remainder theorem, one modulus at a time. With P the product of the moduli n_j and
/// y_j = x (P / n_j)^-1 modulo n_j, an integer 0 <= x < P / 2 is the sum of y_j P / n_j less P times the whole part of
/// the sum of y_j / n_j. So x modulo r needs one element and one double, and no residue has to be kept.
class StreamingCrt {
 public:
  /// The moduli must be coprime. `target` is Z/r.
  StreamingCrt(std::vector<Word> moduli, RingSpec target, const Settings& settings);

  const std::vector<Word>& moduli() const { return moduli_; }
  /// The integers modulo r. `residues(j)` gives them modulo moduli()[j], and is called once for each j in order.
  Table combine(size_t rows, size_t columns, const std::function<Table(size_t)>& residues) const;

 private:
  std::vector<Word> moduli_;
  RingSpec target_;
  Settings settings_;
  SharedArithmetic ring_;
  /// (P / n_j)^-1 modulo n_j.
  std::vector<Word> inverses_;
  /// Each P / n_j and then -P, modulo r.
  std::vector<Word> cofactors_;
};

/// Builds the stage for polynomials that are reduced modulo a power of `prime`.
using ResidueMaker = std::function<OwnedStage(Box f, Word prime)>;

/// Lifts f, which is over some Z/r, and the points to the integers, where no value may pass 2^value_bits; evaluates
/// modulo enough of the moduli; and recombines. The context must outlive the result, as for every stage.
OwnedStage by_remainders(Box f, double value_bits, Moduli moduli, const Context& context, ResidueMaker make);

}  // namespace mpeval::multimodular

#pragma once

#include <functional>

#include "algebra/multivariate/fibres.hpp"
#include "algebra/multivariate/step_plan.hpp"
#include "algebra/univariate/quotient.hpp"

namespace mpeval {

/// Polynomials made ready for modular composition by baby and giant steps (Nüsken and Ziegler, Theorem 9; Brent and
/// Kung where the fibres are constants). Their coefficients are kept as spectra, so that the product of polynomial
/// matrices is one product of residue matrices per frequency. Threads may share it.
class Composition {
 public:
  /// For moduli of that degree, which is the fibres' length unless that is 1. The tables must serve summands().
  Composition(const TransformTables& tables, size_t degree, const Fibres& fibres, StepPlan plan);

  static double summands(size_t degree, double columns) { return degree * (columns + 2); }
  const StepPlan& plan() const { return plan_; }

 private:
  friend class Composer;
  void transform_fibres(const TransformTables& tables, size_t degree, const Fibres& fibres);
  void store(size_t channel, size_t frequency, size_t first_cell, const Residue* in, size_t count, Residue p);

  StepPlan plan_;
  /// 1 for constants, which are the same at every frequency.
  size_t frequencies_;
  /// By channel, frequency and cell; centred, and divided by 2^32 as one factor of a product must be.
  Buffer<std::int32_t> cells_;
};

/// One thread's work on a Composition, modulo whatever the quotient holds at the time.
class Composer {
 public:
  /// Both must outlive it.
  Composer(const Composition& composition, Quotient& quotient);

  /// inner(out, variable) writes what is substituted for a variable. It is called for those that occur.
  void baby_steps(const std::function<void(Word*, size_t)>& inner);
  /// What baby_steps() has computed, which composers on several threads may share.
  struct Kept {
    std::vector<std::uint32_t> multiplier_places;
    Spectra table;
    Spectra divided;

    /// Whether it is all that a plan needs whose table began as that of these baby steps.
    bool serves(const StepPlan& plan) const;
  };
  Kept kept() const { return {multiplier_places_, table_, divided_}; }
  /// In place of baby_steps(), which must not be called afterwards.
  void adopt(const Kept& kept);

  void multiply_by_coefficients();
  /// Finishes one polynomial, once after each product. The result lasts until the next call, and may be overwritten.
  Word* giant_steps(size_t polynomial);

 private:
  void set(Slot slot, const Word* element);
  void multiply(Word* out, Spectrum factor, Slot slot);

  const Composition& composition_;
  const StepPlan& plan_;
  Quotient& quotient_;
  /// The slots that multiply others have a place in divided_.
  std::vector<std::uint32_t> multiplier_places_;
  Spectra table_;
  Spectra divided_;
  Spectra rows_;
  Spectra work_;
  Buffer<Word> stack_;
};

/// Per coefficient of the modulus and per lane.
struct CompositionCost {
  StepEstimate steps;
  /// Of a Composer.
  double bytes;
};

/// Only `baby_share` of the baby steps are paid for, where the rest are kept.
CompositionCost composition_cost(const Arithmetic& ring, const TransformCost& transform, size_t degree,
                                 const Outline& fibres, bool constants, double baby_share = 1);

}  // namespace mpeval

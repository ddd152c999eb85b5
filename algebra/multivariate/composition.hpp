#pragma once

#include <functional>

#include "algebra/multivariate/fibres.hpp"
#include "algebra/multivariate/step_plan.hpp"
#include "algebra/univariate/fractions.hpp"

namespace mpeval {

/// Polynomials made ready for modular composition by baby and giant steps (Nüsken and Ziegler, Theorem 9; Brent and
/// Kung where the fibres are constants). Their coefficients are kept as a SpectralMatrix. Threads may share it.
class Composition {
 public:
  /// For moduli of that degree, which is the fibres' length unless that is 1. The backend must serve summands(), and
  /// outlive it.
  Composition(const TransformBackend& backend, size_t degree, const Fibres& fibres, StepPlan plan,
              unsigned threads = 1);

  static double summands(size_t degree, double columns) { return degree * (columns + 2); }
  const StepPlan& plan() const { return plan_; }

 private:
  friend class Composer;
  void transform_fibres(const TransformBackend& backend, size_t degree, const Fibres& fibres, unsigned threads);

  StepPlan plan_;
  std::unique_ptr<SpectralMatrix> coefficients_;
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
    std::vector<std::uint32_t> giant_places;
    Spectra table;
    Spectra multipliers;

    /// Whether it is all that a plan needs whose table began as that of these baby steps.
    bool serves(const StepPlan& plan) const;
  };
  Kept kept() const { return {giant_places_, table_, giant_multipliers_}; }
  /// In place of baby_steps(), which must not be called afterwards.
  void adopt(const Kept& kept);

  void multiply_by_coefficients();
  /// Finishes one polynomial, as a short fraction. It lasts until the next call, and may be overwritten.
  Word* giant_steps(size_t polynomial);

  Fractions& fractions() { return fractions_; }

 private:
  /// From the long fraction in fraction_.
  void set(Slot slot, Spectrum long_multiplier);

  const Composition& composition_;
  const StepPlan& plan_;
  Quotient& quotient_;
  Fractions fractions_;
  /// The places among the multipliers of the slots that have one.
  std::vector<std::uint32_t> baby_places_;
  std::vector<std::uint32_t> giant_places_;
  /// The factors of the slots' long fractions.
  Spectra table_;
  /// The last is spare.
  Spectra baby_multipliers_;
  Spectra giant_multipliers_;
  Spectra rows_;
  Buffer<Word> fraction_;
  /// For a fraction that only the next transform needs.
  Spectra passing_;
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

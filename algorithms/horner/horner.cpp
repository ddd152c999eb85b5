#include "algorithms/horner/horner.hpp"

#include <algorithm>

#include "algebra/multivariate/horner_program.hpp"
#include "algorithms/horner/cost.hpp"
#include "core/phases.hpp"

namespace mpeval::horner {
namespace {

class Horner final : public Prepared {
 public:
  Horner(const Polynomials& polynomials, const Settings& settings)
      : settings_(settings), ring_(polynomials.ring, settings.isa.level) {
    for (const Terms& terms : polynomials.members) {
      const size_t size = terms.support->size();
      members_.push_back({HornerProgram(*terms.support, powers_), Buffer<Word>(size * ring_->width())});
      ring_.load_constants(members_.back().coefficients.data(), *terms.coefficients, 0, size);
      depth_ = std::max(depth_, members_.back().program.depth());
    }
  }

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    const size_t width = ring_->width();
    const size_t size = batch_size(ring_, points.rows, settings_, powers_.slots() + depth_);
    const Phase phase("multiply_adds");
    PointBatches::run(ring_, points, values, threads, size, [&](PointBatches& batch) {
      Buffer<Word> table(powers_.slots() * size * width);
      Buffer<Word> stack(depth_ * size * width);
      while (batch.next()) {
        in_phase("powers", [&] { powers_.tabulate(*ring_, batch, table.data()); });
        for (size_t i = 0; i < members_.size(); ++i) {
          const Word* coefficients = members_[i].coefficients.data();
          members_[i].program.run(*ring_, stack.data(), table.data(), batch.size(),
                                  [=](size_t term) { return single(coefficients + term * width); });
          batch.store(stack.data(), i);
        }
      }
    });
    return {{"batch", size * ring_.points_per_element()}, {"powers", powers_.slots()}};
  }

 private:
  struct Member {
    HornerProgram program;
    Buffer<Word> coefficients;
  };

  Settings settings_;
  BatchRing ring_;
  MonomialProgram powers_;
  std::vector<Member> members_;
  size_t depth_ = 1;
};

Plan plan(const Shape& shape, const Settings& settings) {
  return {estimate(shape, settings), [=](const Polynomials& f) { return std::make_unique<Horner>(f, settings); }};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "horner",
          .rings = "every ring",
          .cost = "a reduced multiply-add per term and point, vectorised across points",
          .plan = plan,
          .panels = Panels::always,
          .phases = {"powers", "multiply_adds"}};
}

}  // namespace mpeval::horner

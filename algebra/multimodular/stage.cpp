#include "algebra/multimodular/stage.hpp"

#include <algorithm>
#include <utility>

#include "algebra/rings/integers_modulo.hpp"
#include "system/parallel.hpp"

namespace mpeval::multimodular {
namespace {

class WithStep final : public Stage {
 public:
  WithStep(std::string_view name, bool runs, OwnedStage stage) : name_(name), runs_(runs), stage_(std::move(stage)) {}

  Table evaluate(const Table& points, Counts& counts) const override {
    counts.add_step(name_, runs_);
    return stage_->evaluate(points, counts);
  }

 private:
  std::string_view name_;
  bool runs_;
  OwnedStage stage_;
};

}  // namespace

SharedArithmetic Context::arithmetic(const RingSpec& ring) const {
  return modular_arithmetic(ring.characteristic, false, settings.isa);
}

void Counts::add_table(std::uint64_t cells) {
  ++tables;
  table_cells = std::max(table_cells, cells);
}

void Counts::add_step(std::string_view name, bool runs) {
  Step& step = steps[name];
  (runs ? step.ran : step.skipped) = true;
}

std::string Counts::skipped_steps() const {
  std::string list;
  for (const auto& [name, step] : steps) {
    if (step.skipped) list.append(list.empty() ? "" : ", ").append(step.ran ? "some " : "").append(name);
  }
  return list;
}

OwnedStage with_step(std::string_view name, bool runs, OwnedStage stage) {
  return std::make_unique<WithStep>(name, runs, std::move(stage));
}

void for_batches(size_t items, size_t size, unsigned threads, const std::function<BatchWork()>& start) {
  const size_t task_size = size * batches_per_task;
  run_parallel(threads, ceil_divide(items, task_size), [&](Tasks& tasks) {
    const BatchWork work = start();
    while (const std::optional<size_t> task = tasks.next()) {
      const size_t end = std::min(items, (*task + 1) * task_size);
      for (size_t first = *task * task_size; first < end; first += size) work(first, std::min(size, end - first));
    }
  });
}

}  // namespace mpeval::multimodular

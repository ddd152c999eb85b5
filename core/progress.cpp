#include "core/progress.hpp"

#include <utility>

namespace mpeval {
namespace {

thread_local ProgressWatch* current_watch = nullptr;

}  // namespace

ProgressWatch::ProgressWatch(Handler handler, double patience)
    : handler_(std::move(handler)), patience_(patience), outer_(std::exchange(current_watch, this)) {}

ProgressWatch::~ProgressWatch() { current_watch = outer_; }

LoopProgress::LoopProgress() : watch_(std::exchange(current_watch, nullptr)) {}

LoopProgress::~LoopProgress() { current_watch = watch_; }

void LoopProgress::advance(double done) {
  if (watch_ == nullptr || !watch_->handler_ || done <= 0 || std::this_thread::get_id() != thread_) return;
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  if (seconds >= watch_->patience_) watch_->handler_(done, seconds * (1 - done) / done);
}

}  // namespace mpeval

#include "core/progress.hpp"

#include <utility>

#include "core/checkpoint.hpp"

namespace mpeval {
namespace {

/// The innermost of each.
thread_local ProgressWatch* current_watch = nullptr;
thread_local const LoopProgress* current_loop = nullptr;

struct Cancelled {};

/// While it lives, the caller's own code runs. A call of the library from there is no part of the one under way.
class OutsideCall {
 public:
  OutsideCall() = default;
  OutsideCall(const OutsideCall&) = delete;
  OutsideCall& operator=(const OutsideCall&) = delete;
  ~OutsideCall() {
    current_watch = watch_;
    current_loop = loop_;
  }

 private:
  ProgressWatch* watch_ = std::exchange(current_watch, nullptr);
  const LoopProgress* loop_ = std::exchange(current_loop, nullptr);
};

}  // namespace

ProgressWatch::ProgressWatch(Handler handler, double patience, Check check)
    : handler_(std::move(handler)),
      patience_(patience),
      check_(std::move(check)),
      outer_(std::exchange(current_watch, this)) {}

ProgressWatch::~ProgressWatch() { current_watch = outer_; }

LoopProgress::LoopProgress() : watch_(current_watch), outer_(std::exchange(current_loop, this)) {
  if (watch_ != nullptr && std::exchange(watch_->has_loop_, true)) watch_ = nullptr;
}

LoopProgress::~LoopProgress() {
  current_loop = outer_;
  if (watch_ != nullptr) watch_->has_loop_ = false;
}

void LoopProgress::advance(double done) {
  check_cancelled();
  if (watch_ == nullptr || !watch_->handler_ || done <= 0 || std::this_thread::get_id() != thread_) return;
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  if (seconds < watch_->patience_) return;
  const OutsideCall outside;
  watch_->handler_(done, seconds * (1 - done) / done);
}

void LoopProgress::run_as_member(const std::function<void()>& work) const {
  const LoopProgress* before = std::exchange(current_loop, this);
  work();
  current_loop = before;
}

void LoopProgress::check_this_thread() {
  for (const LoopProgress* loop = current_loop; loop != nullptr; loop = loop->outer_) {
    if (loop->cancelled_) throw Cancelled();
  }
  for (const ProgressWatch* watch = current_watch; watch != nullptr; watch = watch->outer_) {
    if (!watch->check_) continue;
    const OutsideCall outside;
    watch->check_();
  }
}

void check_cancelled() {
  work_until_check = work_between_checks;
  LoopProgress::check_this_thread();
}

}  // namespace mpeval

#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <future>
#include <list>
#include <memory>
#include <utility>

#include "mpeval/progress.hpp"

namespace mpeval::python {

/// Python runs signal handlers on no other.
inline bool is_main_thread() {
  const pybind11::object main = pybind11::module_::import("threading").attr("main_thread")();
  return main.attr("ident").cast<unsigned long>() == PyThread_get_thread_ident();
}

/// Keeps cancelled work until it ends. The process waits for it at exit, before the library's tables are destroyed.
inline void abandon(std::future<void> work) {
  static std::list<std::future<void>> abandoned;
  abandoned.remove_if(
      [](const auto& old) { return old.wait_for(std::chrono::seconds(0)) == std::future_status::ready; });
  abandoned.push_back(std::move(work));
}

/// Returns work(), which must own what it uses, while other Python threads run.
///
/// The library can be cancelled only between the tasks of its loops, and one step of some algorithms takes minutes. So
/// the work gets a thread, and this one runs the signal handlers. If one raises, the work is told to stop and is left.
template <class Work>
auto interruptibly(Work work) {
  using Result = decltype(work());
  struct Shared {
    std::packaged_task<Result()> task;
    std::atomic<bool> cancelled = false;
  };
  struct Cancelled {};
  const auto shared = std::make_shared<Shared>();
  shared->task = std::packaged_task<Result()>(std::move(work));
  std::future<Result> result = shared->task.get_future();
  const auto run = [shared] {
    const auto check = [&](double /*done*/, double /*seconds_left*/) {
      if (shared->cancelled) throw Cancelled();
    };
    const ProgressWatch watch(check, 0);
    shared->task();
  };

  // The second policy also covers a system that grants no more threads: the work then runs in wait().
  std::future<void> running =
      std::async(is_main_thread() ? std::launch::async | std::launch::deferred : std::launch::deferred, run);
  while (true) {
    {
      const pybind11::gil_scoped_release unlocked;
      if (running.wait_for(std::chrono::milliseconds(50)) != std::future_status::timeout) {
        running.wait();
        return result.get();
      }
    }
    if (PyErr_CheckSignals() == 0) continue;
    shared->cancelled = true;
    abandon(std::move(running));
    throw pybind11::error_already_set();
  }
}

}  // namespace mpeval::python

#include "system/thread_pool.hpp"

#include <pthread.h>

#include <algorithm>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace mpeval {

class ThreadPool {
 public:
  /// It is never destroyed, since its threads may outlast the program's static objects.
  static ThreadPool& get() {
    static ThreadPool* pool = [] {
      // A child has none of the threads, and one of them may have held the mutex.
      pthread_atfork(nullptr, nullptr, [] { pool = new ThreadPool; });
      return new ThreadPool;
    }();
    return *pool;
  }

  void offer(ThreadGroup& group, size_t count) {
    const std::scoped_lock lock(mutex_);
    offers_.insert(offers_.end(), count, &group);
    for (size_t i = 0; i < std::min(count, idle_); ++i) offered_.notify_one();
    try {
      for (; idle_ < offers_.size(); ++idle_) std::thread([this] { serve(); }).detach();
    } catch (const std::exception&) {
      // The system grants no more threads, so those that exist share the work.
    }
  }

  bool finish(ThreadGroup& group, std::chrono::milliseconds limit) {
    std::unique_lock lock(mutex_);
    std::erase(offers_, &group);
    return finished_.wait_for(lock, limit, [&] { return group.running_ == 0; });
  }

 private:
  void serve() {
    // A signal for the process should reach the program's own threads, which may block it and wait for it.
    sigset_t blocked;
    sigfillset(&blocked);
    for (const int own : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGPIPE, SIGXFSZ, SIGPROF}) sigdelset(&blocked, own);
    pthread_sigmask(SIG_BLOCK, &blocked, nullptr);
    std::unique_lock lock(mutex_);
    while (offered_.wait_for(lock, std::chrono::seconds(1), [&] { return !offers_.empty(); })) {
      ThreadGroup& group = *offers_.back();
      offers_.pop_back();
      --idle_;
      ++group.running_;
      lock.unlock();
      group.work_();
      lock.lock();
      ++idle_;
      if (--group.running_ == 0) finished_.notify_all();
    }
    --idle_;
  }

  std::mutex mutex_;
  std::condition_variable offered_;
  std::condition_variable finished_;
  /// A group is here once for each call that has not begun.
  std::vector<ThreadGroup*> offers_;
  /// The threads that wait for an offer, or are starting.
  size_t idle_ = 0;
};

ThreadGroup::ThreadGroup(size_t count, std::function<void()> work) : work_(std::move(work)) {
  ThreadPool::get().offer(*this, count);
}

ThreadGroup::~ThreadGroup() {
  while (!finish(std::chrono::hours(1))) continue;
}

bool ThreadGroup::finish(std::chrono::milliseconds limit) { return ThreadPool::get().finish(*this, limit); }

}  // namespace mpeval

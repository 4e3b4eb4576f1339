#include "chromawalk/core/thread_pool.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include <pthread.h>

namespace chromawalk {
namespace {

/// Invariant: the threads that are not at work number `spare_` plus the open offers of all calls.
class ThreadPool {
public:
    void run(unsigned helpers, const std::function<void(unsigned)>& work) {
        Call call{work, helpers};
        std::unique_lock lock(mutex_);
        for (; spare_ < helpers; ++spare_) std::thread([this] { serve(); }).detach();
        open_.push_back(&call);
        spare_ -= helpers;
        lock.unlock();
        for (unsigned offer = 0; offer < helpers; ++offer) offered_.notify_one();

        work(0);

        lock.lock();
        std::erase(open_, &call);
        spare_ += helpers - call.taken;
        call.ended.wait(lock, [&] { return call.finished == call.taken; });
    }

private:
    struct Call {
        const std::function<void(unsigned)>& work;
        unsigned offers;
        unsigned taken = 0;
        unsigned finished = 0;
        std::condition_variable ended{};
    };

    [[noreturn]] void serve() {
        std::unique_lock lock(mutex_);
        while (true) {
            offered_.wait(lock, [&] { return !open_.empty(); });
            Call& call = *open_.back();
            const unsigned worker = ++call.taken;
            if (call.taken == call.offers) open_.pop_back();
            lock.unlock();
            call.work(worker);
            lock.lock();
            ++spare_;
            // Under the lock, as the caller destroys `call` once it has seen the count.
            if (++call.finished == call.taken) call.ended.notify_one();
        }
    }

    std::mutex mutex_;
    std::condition_variable offered_;
    std::vector<Call*> open_;
    unsigned spare_ = 0;
};

/// Never destroyed, so that any thread may end the process. A forked child has none of the threads, and
/// starts a pool of its own.
ThreadPool& process_pool() {
    static ThreadPool* pool = [] {
        pthread_atfork(nullptr, nullptr, [] { pool = new ThreadPool; });
        return new ThreadPool;
    }();
    return *pool;
}

}  // namespace

void run_on_pool(unsigned threads, const std::function<void(unsigned)>& work) {
    if (threads <= 1) return work(0);
    process_pool().run(threads - 1, work);
}

}  // namespace chromawalk

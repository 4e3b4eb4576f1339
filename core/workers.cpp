#include "chromawalk/core/workers.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "chromawalk/core/thread_pool.hpp"

namespace chromawalk {

void Workers::for_each(std::size_t tasks, const Task& run) const {
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::exception_ptr failure;
    std::size_t failed_task = tasks;

    const auto work = [&](unsigned worker) {
        for (std::size_t task = next++; task < tasks; task = next++) {
            try {
                if (worker == 0 && poll_) poll_();
                run(task, worker);
            } catch (...) {
                next = tasks;
                const std::scoped_lock lock(mutex);
                if (task < failed_task) failure = std::current_exception();
                failed_task = std::min(failed_task, task);
            }
        }
    };
    run_on_pool(static_cast<unsigned>(std::min<std::size_t>(count_, tasks)), work);
    if (failure) std::rethrow_exception(failure);
}

}  // namespace chromawalk

#pragma once

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>

namespace chromawalk::mpi {

/// Passes on the bytes of tasks 0, 1, 2, ... in that order, while they run side by side. The bytes of a task
/// that is ahead are kept, up to a limit; past it, the task waits for its turn.
class TaskOrder {
public:
    using Sink = std::function<void(std::string_view bytes)>;

    TaskOrder(Sink sink, std::size_t most_kept) : sink_(std::move(sink)), most_kept_(most_kept) {}

    void put(std::size_t task, std::string_view bytes) {
        std::unique_lock lock(mutex_);
        changed_.wait(lock,
                      [&] { return is_cancelled_ || task == turn_ || kept_ + bytes.size() <= most_kept_; });
        if (is_cancelled_) return;
        if (task == turn_) return sink_(bytes);
        ahead_[task].bytes += bytes;
        kept_ += bytes.size();
    }

    void finish(std::size_t task) {
        const std::scoped_lock lock(mutex_);
        ahead_[task].is_finished = true;
        for (auto next = ahead_.begin(); !is_cancelled_ && next != ahead_.end() && next->first == turn_;) {
            sink_(next->second.bytes);
            kept_ -= next->second.bytes.size();
            turn_ += next->second.is_finished ? 1 : 0;
            next = ahead_.erase(next);
        }
        changed_.notify_all();
    }

    /// For a task that cannot finish: nothing more is passed on, and no task waits.
    void cancel() {
        const std::scoped_lock lock(mutex_);
        is_cancelled_ = true;
        changed_.notify_all();
    }

private:
    struct Ahead {
        std::string bytes;
        bool is_finished = false;
    };

    Sink sink_;
    std::size_t most_kept_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::size_t turn_ = 0;
    std::map<std::size_t, Ahead> ahead_;
    std::size_t kept_ = 0;
    bool is_cancelled_ = false;
};

}  // namespace chromawalk::mpi

#pragma once

#include <cstddef>
#include <functional>
#include <utility>

namespace chromawalk {

/// The threads of one process. They come from a pool that lasts until the process ends.
class Workers {
public:
    using Task = std::function<void(std::size_t task, unsigned worker)>;

    /// `poll` runs on the calling thread between tasks, and may throw to cancel the rest.
    explicit Workers(unsigned count = 1, std::function<void()> poll = {})
        : count_(count), poll_(std::move(poll)) {}

    [[nodiscard]] unsigned count() const { return count_; }

    /// Starts tasks 0 to `tasks` - 1 in order, each on the next free worker; worker 0 is the caller.
    /// If tasks throw, the exception of the first of them is passed on once all running ones have ended.
    /// Calls may be nested or concurrent; each has workers of its own, numbered below count().
    void for_each(std::size_t tasks, const Task& run) const;

private:
    unsigned count_;
    std::function<void()> poll_;
};

}  // namespace chromawalk

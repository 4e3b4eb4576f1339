#pragma once

#include <coroutine>
#include <span>
#include <utility>

namespace chromawalk {

/// A coroutine that gives way to others while memory is fetched for it: after a prefetch it does
/// `co_await Interleaved::pause`. One thread so has many cache misses under way at once.
class Interleaved {
public:
    static constexpr std::suspend_always pause{};

    struct promise_type {  // NOLINT(readability-identifier-naming): the language asks for this name
        Interleaved get_return_object() { return Interleaved(Handle::from_promise(*this)); }
        static std::suspend_always initial_suspend() { return {}; }
        static std::suspend_always final_suspend() noexcept { return {}; }
        static void return_void() {}
        [[noreturn]] static void unhandled_exception() { throw; }
    };

    Interleaved(Interleaved&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
    Interleaved& operator=(Interleaved&&) = delete;
    ~Interleaved() {
        if (handle_) handle_.destroy();
    }

    /// Resumes the coroutines in turn until all have ended.
    static void run(std::span<Interleaved> all) {
        while (!all.empty()) {
            for (std::size_t i = 0; i < all.size(); ++i) {
                all[i].handle_.resume();
                if (!all[i].handle_.done()) continue;
                std::swap(all[i].handle_, all.back().handle_);
                all = all.first(all.size() - 1);
            }
        }
    }

private:
    using Handle = std::coroutine_handle<promise_type>;

    explicit Interleaved(Handle handle) : handle_(handle) {}

    Handle handle_;
};

}  // namespace chromawalk

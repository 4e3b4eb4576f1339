#include "chromawalk/io/system/stop_signal.hpp"

#include <atomic>
#include <csignal>

#include "chromawalk/core/error.hpp"

namespace chromawalk::io {
namespace {

std::atomic<bool> stop_requested = false;
thread_local const std::atomic<bool>* thread_is_cancelled = nullptr;

}  // namespace

void stop_on_signals() {
    for (const int number : {SIGTERM, SIGUSR1}) {
        static_cast<void>(std::signal(number, [](int) { stop_requested = true; }));
    }
}

void throw_if_stopped() {
    if (stop_requested)
        throw Error(Status::stopped, "stopped by a signal; the same command resumes the work");
    if (thread_is_cancelled != nullptr && *thread_is_cancelled) throw Error(Status::stopped, "cancelled");
}

void stop_thread_on(const std::atomic<bool>& is_cancelled) {
    thread_is_cancelled = &is_cancelled;
}

}  // namespace chromawalk::io

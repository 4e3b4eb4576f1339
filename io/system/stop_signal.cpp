#include "chromawalk/io/system/stop_signal.hpp"

#include <atomic>
#include <csignal>

#include "chromawalk/core/error.hpp"

namespace chromawalk::io {
namespace {

std::atomic<bool> stop_requested = false;

}  // namespace

void stop_on_signals() {
    for (const int number : {SIGTERM, SIGUSR1}) {
        static_cast<void>(std::signal(number, [](int) { stop_requested = true; }));
    }
}

void throw_if_stopped() {
    if (stop_requested)
        throw Error(Status::stopped, "stopped by a signal; the same command resumes the work");
}

}  // namespace chromawalk::io

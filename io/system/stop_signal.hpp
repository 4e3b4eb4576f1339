#pragma once

#include <atomic>

namespace chromawalk::io {

/// From now on SIGTERM and SIGUSR1 do not end the process, but make throw_if_stopped() throw.
void stop_on_signals();

/// Throws an Error with Status::stopped once such a signal has come. Cheap, and for any thread.
void throw_if_stopped();

/// For the rest of this thread's life, throw_if_stopped() also throws there once `is_cancelled`.
void stop_thread_on(const std::atomic<bool>& is_cancelled);

}  // namespace chromawalk::io

#pragma once

namespace chromawalk::io {

/// From now on SIGTERM and SIGUSR1 do not end the process, but make throw_if_stopped() throw.
void stop_on_signals();

/// Throws an Error with Status::stopped once such a signal has come. Cheap, and for any thread.
void throw_if_stopped();

}  // namespace chromawalk::io

#pragma once

namespace chromawalk::python {

/// Throws KeyboardInterrupt after Ctrl-C, and SystemExit once another thread is ending the interpreter.
/// Needs the GIL.
void check_interrupts();

/// Counts a call that gives up the GIL, until it has it back. An interpreter that ends would kill a daemon
/// thread which asks for the GIL, and abort on our frames. So it first interrupts these calls and awaits
/// them.
class RunningCall {
public:
    RunningCall();
    RunningCall(const RunningCall&) = delete;
    RunningCall& operator=(const RunningCall&) = delete;
    ~RunningCall();

    /// Once, at import.
    static void await_all_at_exit();
};

}  // namespace chromawalk::python

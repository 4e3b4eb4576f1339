#include "chromawalk/python/native/interrupts.hpp"

#include <chrono>
#include <optional>
#include <thread>

#include <pthread.h>
#include <pybind11/pybind11.h>

namespace chromawalk::python {
namespace {

// The GIL guards both.
unsigned running_calls = 0;
std::optional<std::thread::id> exiting_thread;

void await_running_calls() {
    exiting_thread = std::this_thread::get_id();
    while (running_calls > 0) {
        const pybind11::gil_scoped_release released;
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
}

}  // namespace

void check_interrupts() {
    if (exiting_thread && exiting_thread != std::this_thread::get_id()) {
        PyErr_SetNone(PyExc_SystemExit);
        throw pybind11::error_already_set();
    }
    if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
}

RunningCall::RunningCall() {
    check_interrupts();
    ++running_calls;
}

RunningCall::~RunningCall() {
    --running_calls;
}

void RunningCall::await_all_at_exit() {
    pybind11::module_::import("atexit").attr("register")(pybind11::cpp_function(await_running_calls));
    pthread_atfork(nullptr, nullptr, [] { running_calls = 0; });  // a child has none of the other threads
}

}  // namespace chromawalk::python

#include "chromawalk/python/native/lone_job.hpp"

namespace chromawalk::python {

LoneJob::LoneJob(const Limits& limits)
    : job(cluster, {.threads = limits.first, .memory = limits.second, .keeps_warnings = true, .poll = [this] {
                        check_signals();
                    }}) {}

void LoneJob::check_signals() {
    constexpr double seconds_between_checks = 0.1;  // each may wait for another thread to yield the GIL
    if (job.log.seconds() < next_check_) return;
    next_check_ = job.log.seconds() + seconds_between_checks;
    const pybind11::gil_scoped_acquire held;
    check_interrupts();
}

pybind11::str to_str(std::string_view text) {
    PyObject* decoded =
        PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "surrogateescape");
    if (decoded == nullptr) throw pybind11::error_already_set();
    return pybind11::reinterpret_steal<pybind11::str>(decoded);
}

void issue_warnings(const std::vector<std::string>& warnings) {
    constexpr int callers_frame = 2;
    for (const std::string& text : warnings)
        pybind11::module_::import("warnings")
            .attr("warn")(to_str(text), pybind11::arg("stacklevel") = callers_frame);
}

}  // namespace chromawalk::python

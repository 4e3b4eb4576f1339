#include <exception>
#include <string>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/io/table/tsv.hpp"
#include "chromawalk/python/native/array.hpp"
#include "chromawalk/python/native/bindings.hpp"
#include "chromawalk/python/native/interrupts.hpp"
#include "chromawalk/python/native/lone_job.hpp"

// NOLINTNEXTLINE: the macro's names and casts are Python's
PYBIND11_MODULE(_native, native) {
    using namespace chromawalk;
    pybind11::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const Error& error) {
            const pybind11::object type = pybind11::module_::import("chromawalk").attr("Error");
            PyErr_SetObject(type.ptr(), python::to_str(error.what()).ptr());
        }
    });
    pybind11::class_<python::Array>(native, "Array", pybind11::buffer_protocol())
        .def_buffer(&python::Array::buffer);
    native.attr("version") = std::string(io::program_version());
    native.def("text_of_tsv_field",
               [](const std::string& field) { return python::to_str(io::text_of_tsv_field(field)); });
    python::RunningCall::await_all_at_exit();
    python::bind_index(native);
    python::bind_graph(native);
}

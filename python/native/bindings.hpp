#pragma once

#include <pybind11/pybind11.h>

// chromawalk._native: what the Python layer calls once it has checked the arguments. See _native.pyi.
namespace chromawalk::python {

void bind_index(pybind11::module_& native);
void bind_graph(pybind11::module_& native);

}  // namespace chromawalk::python

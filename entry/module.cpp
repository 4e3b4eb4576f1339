#include <Python.h>

#include "variant.hpp"

extern "C" PyObject* tuned_entry();
extern "C" [[gnu::weak]] PyObject* portable_entry();

// NOLINTNEXTLINE: Python looks for this name
PyMODINIT_FUNC PyInit__native() {
    using namespace chromawalk::entry;
    static auto* const initialise = start_variant(&tuned_entry, &portable_entry);
    if (initialise != nullptr) return initialise();
    PyErr_SetString(PyExc_ImportError, old_cpu_message);
    return nullptr;
}

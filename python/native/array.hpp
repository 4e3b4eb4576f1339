#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include <pybind11/pybind11.h>

#include "chromawalk/core/huge_pages.hpp"

namespace chromawalk::python {

struct ArrayDeleter {
    void operator()(const std::byte* bytes) const {
        for (PyObject* object : objects) Py_XDECREF(object);
        delete[] bytes;
    }

    std::span<PyObject*> objects;  // owned references
};

/// Values that NumPy takes over through the buffer protocol, so that one build serves all its versions.
class Array {
public:
    /// Not initialised.
    template <class T>
    [[nodiscard]] static Array of_size(std::size_t size) {
        Array array;
        constexpr std::size_t item_bytes = sizeof(T);          // NOLINT(bugprone-sizeof-expression)
        array.bytes_.reset(new std::byte[size * item_bytes]);  // a vector would zero it, on one thread
        prefer_huge_pages(array.bytes_.get(), size * item_bytes);
        array.size_ = size;
        array.item_bytes_ = item_bytes;
        if constexpr (std::is_same_v<T, PyObject*>) {
            array.format_ = "O";
        } else {
            array.format_ = pybind11::format_descriptor<T>::format();
        }
        return array;
    }

    template <class T>
    [[nodiscard]] static Array copy_of(const std::vector<T>& values) {
        Array array = of_size<T>(values.size());
        std::copy(values.begin(), values.end(), array.values<T>().begin());
        return array;
    }

    template <class T>
    [[nodiscard]] std::span<T> values() {
        return {reinterpret_cast<T*>(bytes_.get()), size_};
    }

    /// Call it once threads have filled the array with borrowed objects. It and the destructor then need the
    /// GIL.
    void own_objects() {
        for (PyObject* object : values<PyObject*>()) Py_INCREF(object);
        bytes_.get_deleter().objects = values<PyObject*>();
    }

    [[nodiscard]] pybind11::buffer_info buffer() {
        return {bytes_.get(), item_bytes_, format_, static_cast<pybind11::ssize_t>(size_)};
    }

private:
    std::unique_ptr<std::byte, ArrayDeleter> bytes_;
    std::size_t size_ = 0;
    pybind11::ssize_t item_bytes_ = 1;
    std::string format_;
};

/// The values of a contiguous array that the Python layer has made of this type.
template <class T>
[[nodiscard]] std::vector<T> vector_of(const pybind11::buffer& buffer) {
    const pybind11::buffer_info view = buffer.request();
    const auto* first = static_cast<const T*>(view.ptr);
    return {first, first + view.size * view.itemsize / sizeof(T)};
}

}  // namespace chromawalk::python

#pragma once

#include <chrono>
#include <cstddef>
#include <span>
#include <string>

#include "chromawalk/io/system/descriptor.hpp"

namespace chromawalk::io {

/// A file, pipe or device that is read from its start. Opening does not wait for the writer of a FIFO, and
/// a signal that stops the job ends any waiting with an Error.
class InputFile {
public:
    /// "-" is standard input.
    explicit InputFile(const std::string& path);

    /// What messages call it.
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool is_regular() const { return is_regular_; }

    /// Fills the front of `out`. Returns 0 only at the end.
    std::size_t read(std::span<char> out);

    /// This file or else `other`, as soon as reading it would not wait. Null after `patience`.
    [[nodiscard]] InputFile* wait(std::chrono::milliseconds patience, InputFile* other = nullptr);

private:
    std::string name_;
    Descriptor file_;
    bool is_regular_ = false;
};

}  // namespace chromawalk::io

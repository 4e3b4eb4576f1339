#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "chromawalk/io/system/output_file.hpp"
#include "chromawalk/io/text/compressor.hpp"

namespace chromawalk::io {

/// An OutputFile for text, with a buffer.
class TextOutput {
public:
    /// "" and "-" are standard output. An ending such as ".gz" compresses: see compressor_for().
    explicit TextOutput(const std::string& path);

    void write(std::string_view text);

    /// Ends the output. Without this, buffered text is dropped and no file appears.
    void commit();

private:
    void flush(bool is_last);

    std::unique_ptr<Compressor> compressor_;
    OutputFile file_;
    std::string buffer_;
};

}  // namespace chromawalk::io

#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "chromawalk/io/system/output_file.hpp"
#include "chromawalk/io/text/gzip.hpp"

namespace chromawalk::io {

/// Whether an output of this name is compressed.
[[nodiscard]] bool asks_for_gzip(const std::string& path);

/// An OutputFile for text, with a buffer.
class TextOutput {
public:
    /// "" and "-" are standard output. The ending ".gz" compresses.
    explicit TextOutput(const std::string& path);

    void write(std::string_view text);

    /// Ends the output. Without this, buffered text is dropped and no file appears.
    void commit();

private:
    void flush(bool is_last);

    OutputFile file_;
    std::unique_ptr<GzipEncoder> gzip_;
    std::string buffer_;
};

}  // namespace chromawalk::io

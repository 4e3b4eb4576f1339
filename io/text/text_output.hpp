#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/system/pending_file.hpp"
#include "chromawalk/io/text/gzip.hpp"

namespace chromawalk::io {

/// Where a command's text goes. A regular file is whole or absent; devices and pipes are written directly.
/// When a pipe's reader has left, writing throws an Error with Status::ok, provided SIGPIPE is ignored.
class TextOutput {
public:
    /// "" and "-" are standard output. The ending ".gz" compresses.
    explicit TextOutput(const std::string& path);

    void write(std::string_view text);

    /// Ends the output. Without this, buffered text is dropped and no file appears.
    void commit();

private:
    void flush(bool is_last);
    [[noreturn]] void fail(int code) const;

    std::string name_;
    std::optional<PendingFile> pending_;
    Descriptor file_;
    std::unique_ptr<GzipEncoder> gzip_;
    std::string buffer_;
};

}  // namespace chromawalk::io

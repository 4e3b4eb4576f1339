#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/system/pending_file.hpp"

namespace chromawalk::io {

/// Where a command's bytes go. A regular file is whole or absent; devices and pipes are written directly.
/// When a pipe's reader has left, writing throws an Error with Status::ok, provided SIGPIPE is ignored.
class OutputFile {
public:
    /// "" and "-" are standard output.
    explicit OutputFile(const std::string& path);

    /// For writing parts of the file that another process has opened as `path`, and will commit. Nothing if
    /// its `temporary` cannot be reached from here.
    [[nodiscard]] static std::optional<OutputFile> join(const std::string& path,
                                                        const std::string& temporary);

    /// Empty unless it is a regular file.
    [[nodiscard]] std::string temporary_path() const { return pending_ ? pending_->temporary_path() : ""; }

    void write(std::string_view bytes);

    /// Of a regular file: where the next bytes go.
    void seek(std::uint64_t offset);

    /// Ends the output. Without this, no file appears.
    void commit();

private:
    OutputFile(std::string name, Descriptor file)
        : name_(std::move(name)), file_(std::move(file)), joined_(true) {}

    [[noreturn]] void fail(int code) const;

    std::string name_;
    std::optional<PendingFile> pending_;
    Descriptor file_;
    bool joined_ = false;
};

}  // namespace chromawalk::io

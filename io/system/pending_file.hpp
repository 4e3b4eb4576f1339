#pragma once

#include <cstdint>
#include <string>

#include "chromawalk/core/error.hpp"

namespace chromawalk::io {

/// Whether to wait for the disk. A `cached` file outlasts its process, but a crash of the machine may damage
/// it.
enum class Durability : std::uint8_t { synced, cached };

/// A file that appears whole or not at all: written under a temporary name, then renamed.
class PendingFile {
public:
    /// Creates an empty temporary beside `path`, so that a target that cannot be written fails now and not
    /// after the work. A symbolic link at `path` is followed, and stays.
    explicit PendingFile(std::string path);
    PendingFile(PendingFile&& other) noexcept;
    PendingFile& operator=(PendingFile&&) = delete;

    /// Removes the temporary, unless committed.
    ~PendingFile();

    [[nodiscard]] const std::string& temporary_path() const { return temporary_; }

    /// Puts the temporary in place. A file that it replaces hands down its permissions.
    void commit(Durability durability = Durability::synced);

    /// Removes the temporaries of `path` that killed runs left. Those of a live run go too.
    static void remove_leftovers(const std::string& path);

private:
    std::string name_;
    std::string target_;
    std::string temporary_;
    bool owns_temporary_ = true;
};

/// Explains the errno value `code` of a failed write to `path`, with a remedy where there is one.
[[nodiscard]] Error write_error(const std::string& path, int code);

}  // namespace chromawalk::io

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "chromawalk/core/error.hpp"

namespace chromawalk::io {

/// Whether `path` stands for a descriptor of this process, as the shell's <(...) and >(...) do.
[[nodiscard]] bool names_descriptor(const std::string& path);

/// The size of a regular file that other processes can open by this path too.
[[nodiscard]] std::optional<std::uint64_t> shared_file_size(const std::string& path);

/// Explains the errno value `code` of a failed attempt to read `path`, with a remedy where there is one.
[[nodiscard]] Error read_error(const std::string& path, int code);

/// Throws now what reading `path` would throw later. It is not opened, which would disturb a pipe's writer.
void require_readable(const std::string& path);

}  // namespace chromawalk::io

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace chromawalk::io {

inline constexpr std::string_view hdf5_magic = "\x89HDF\r\n\x1a\n";

/// Up to `count` bytes from the start of a regular file. Nothing else is opened, as that could drain a pipe.
[[nodiscard]] std::string first_bytes(const std::string& path, std::size_t count);

/// Which of our formats the file at `path` says that it has; nothing if it is not ours or cannot say.
[[nodiscard]] std::optional<std::string> stored_format_name(const std::string& path);

}  // namespace chromawalk::io

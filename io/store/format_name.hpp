#pragma once

#include <optional>
#include <string>

namespace chromawalk::io {

/// Which of our formats the file at `path` says that it has; nothing if it is not ours or cannot say.
[[nodiscard]] std::optional<std::string> stored_format_name(const std::string& path);

}  // namespace chromawalk::io

#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace chromawalk::io {

/// The content of the file called `member` in any folder of the tar or zip archive at `path`, which may be
/// compressed; nothing if it has none. Errors call the archive `name`.
[[nodiscard]] std::optional<std::string> read_archive_member(const std::string& path, std::string_view name,
                                                             std::string_view member);

}  // namespace chromawalk::io

#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace chromawalk::io {

/// Takes the bytes so far, and the total or 0. May throw to cancel.
using DownloadProgress = std::function<void(std::uint64_t done, std::uint64_t total)>;

/// Writes what an HTTP or HTTPS `url` serves to `path`, which after a failure holds a part.
void download(const std::string& url, const std::string& path, const DownloadProgress& progress);

}  // namespace chromawalk::io

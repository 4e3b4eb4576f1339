#pragma once

#include <cstdint>
#include <string_view>

#include "chromawalk/core/error.hpp"

namespace chromawalk::io {

/// The libraries that a build may lack. For each that it does, CMake defines CHROMAWALK_WITHOUT_NAME.
enum class Library : std::uint8_t { curl, libarchive, htslib, kmc };

[[nodiscard]] bool is_built_with(Library library);

/// The error for the file or address `name`, which cannot be read without `library`.
[[nodiscard]] Error missing_library(Library library, std::string_view name);

}  // namespace chromawalk::io

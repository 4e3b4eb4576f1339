#pragma once

#include <string>

#include "command_line.hpp"

// Both are made from the definitions of the commands, so they cannot go stale.
namespace chromawalk::apps {

/// In roff.
[[nodiscard]] std::string man_page(const CLI::App& program);

[[nodiscard]] std::string bash_completion(const CLI::App& program);

/// Such as "chromawalk graph report".
[[nodiscard]] std::string full_name(const CLI::App& command);

}  // namespace chromawalk::apps

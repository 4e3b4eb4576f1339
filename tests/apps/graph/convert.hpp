#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {

using Words = std::vector<std::string>;

/// Runs `graph convert` on a file called "input".
inline Outcome convert(std::string_view content, Words options = {}, unsigned ranks = 0) {
    const TempDir dir;
    options.insert(options.begin(), {"graph", "convert", dir.write("input", content)});
    return run(options, ranks);
}

}  // namespace chromawalk::test

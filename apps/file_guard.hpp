#pragma once

#include <string>
#include <vector>

namespace chromawalk::apps {

/// A path on the command line.
struct NamedFile {
    std::string path;
    bool is_index = false;  ///< An index alone may be updated in place.
};

/// Throws if a result would replace an input or another result, or if two inputs are standard input.
void refuse_clashes(std::vector<NamedFile> inputs, std::vector<NamedFile> outputs);

}  // namespace chromawalk::apps

#pragma once

#include <map>
#include <string>
#include <vector>

#include "chromawalk/io/index/input.hpp"

namespace chromawalk::io {

/// The inputs as the user named them. Tables that were not given are "".
struct InputRequest {
    std::vector<std::string> indexes;
    std::vector<std::string> paths;
    std::string list;
    std::string label_map;
    std::string drop_labels;
    bool label_by_record = false;
    std::map<std::string, std::string> known_labels;  // of some `paths`, instead of their names
};

/// The indexes, then the paths, then the list. Remarks go to `warnings`.
/// Throws if a file is missing, an index does not fit `spec`, or two files would get one label by accident.
[[nodiscard]] Inputs gather_inputs(const InputRequest& request, kmer::KmerSpec spec,
                                   std::vector<std::string>& warnings);

}  // namespace chromawalk::io

#pragma once

#include <set>
#include <string>
#include <vector>

#include "chromawalk/io/index/input.hpp"

// The tables that rename or drop labels.
namespace chromawalk::io {

/// The names of files or records, and their labels.
[[nodiscard]] decltype(Inputs::label_map) read_label_map(const std::string& path,
                                                         std::vector<std::string>& warnings);

/// Those of the `known` labels that a list names, as they are or as we print them. None is an error.
[[nodiscard]] decltype(Inputs::dropped_labels) read_label_list(const std::string& path,
                                                               const std::set<std::string>& known,
                                                               std::vector<std::string>& warnings);

}  // namespace chromawalk::io

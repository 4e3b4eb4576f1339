#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/io/index/input.hpp"
#include "chromawalk/io/index/sample_list.hpp"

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

struct InspectedFile {
    Input input;
    std::uint64_t reference_bytes = 0;  // of a CRAM file

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& input& reference_bytes;
    }
};

/// What is known of a request's files before they are labelled.
struct Listing {
    std::vector<Sample> samples;                              // of its list
    std::map<std::string, InspectedFile, std::less<>> files;  // by the path as given; it may lack any
};

/// A file's kind, size and version. Nothing for a stream, which only its reader may touch, nor for a file
/// that cannot be an input: gather_inputs says why.
[[nodiscard]] std::optional<InspectedFile> inspect_file(const std::string& path);

/// The indexes, then the paths, then the list. Remarks go to `warnings`.
/// Throws if a file is missing, an index does not fit `spec`, or two files would get one label by accident.
[[nodiscard]] Inputs gather_inputs(const InputRequest& request, const Listing& listing, kmer::KmerSpec spec,
                                   std::vector<std::string>& warnings);

}  // namespace chromawalk::io

#include "file_guard.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/learn/numpy.hpp"

namespace chromawalk::apps {
namespace {

void add_files_of_names(std::vector<NamedFile>& files) {
    for (std::size_t index = files.size(); index-- > 0;) {
        if (files[index].path.ends_with(".npy")) files.push_back({io::names_path_for(files[index].path)});
    }
}

}  // namespace

void refuse_clashes(std::vector<NamedFile> inputs, std::vector<NamedFile> outputs) {
    namespace fs = std::filesystem;
    if (std::ranges::count(inputs, "-", &NamedFile::path) > 1) {
        throw Error(Status::bad_usage, "standard input can be read only once (put the rest in files)");
    }
    add_files_of_names(inputs);
    add_files_of_names(outputs);
    std::error_code ignored;
    std::set<fs::path> written;
    for (const NamedFile& output : outputs) {
        if (output.path.empty() || output.path == "-" || fs::is_other(output.path, ignored)) continue;
        const fs::path place = fs::weakly_canonical(fs::absolute(output.path, ignored), ignored);
        if (!place.empty() && !written.insert(place).second) {
            throw Error(Status::bad_usage,
                        fmt::format("{}: two results would go here (give each its own name)", output.path));
        }
        if (!fs::is_regular_file(output.path, ignored)) continue;
        for (const NamedFile& input : inputs) {
            if ((input.is_index && output.is_index) || !fs::equivalent(input.path, output.path, ignored))
                continue;
            throw Error("{}: the result would overwrite this input (choose another name)", output.path);
        }
    }
}

}  // namespace chromawalk::apps

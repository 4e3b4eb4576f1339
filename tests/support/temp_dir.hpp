#pragma once

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

namespace chromawalk::test {

/// A fresh folder that is removed, with all in it, at the end of the scope.
class TempDir {
public:
    TempDir() : root_(std::filesystem::temp_directory_path() / "chromawalk-test-XXXXXX") {
        if (::mkdtemp(root_.data()) == nullptr)
            throw std::system_error(errno, std::generic_category(), root_);
    }
    TempDir(const TempDir&) = delete;
    TempDir& operator=(const TempDir&) = delete;
    ~TempDir() {
        std::error_code ignored;
        std::filesystem::remove_all(root_, ignored);
    }

    /// The path of `name` in the folder, or of the folder itself.
    [[nodiscard]] std::string path(std::string_view name = "") const {
        return name.empty() ? root_ : root_ + '/' + std::string(name);
    }

    /// Writes a file, and any folders above it. Returns its path.
    std::string write(std::string_view name, std::string_view content) const {
        std::string file = path(name);
        std::filesystem::create_directories(std::filesystem::path(file).parent_path());
        std::ofstream out(file, std::ios::binary);
        if (!(out << content << std::flush)) throw std::runtime_error("cannot write " + file);
        return file;
    }

private:
    std::string root_;
};

inline std::string read_file(const std::string& path) {
    const std::ifstream in(path, std::ios::binary);
    if (!in) throw std::runtime_error("cannot read " + path);
    std::ostringstream content;
    content << in.rdbuf();
    return content.str();
}

}  // namespace chromawalk::test

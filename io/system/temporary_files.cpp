#include "chromawalk/io/system/temporary_files.hpp"

#include <array>
#include <atomic>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <mutex>

#include <fcntl.h>
#include <unistd.h>

#include "chromawalk/io/system/machine.hpp"

namespace chromawalk::io {
namespace {

/// A signal handler can neither lock nor follow a string that is being freed.
struct MarkedFile {
    std::atomic<bool> is_marked = false;
    std::array<char, PATH_MAX> path{};
};

std::array<MarkedFile, 16> marked_files;
std::mutex marking;

void remove_marked_files(int signal) {
    for (const MarkedFile& file : marked_files) {
        if (file.is_marked) ::unlink(file.path.data());
    }
    static_cast<void>(std::signal(signal, SIG_DFL));
    static_cast<void>(std::raise(signal));
}

}  // namespace

std::string temporary_folder() {
    const std::string folder = environment_text("TMPDIR");
    return folder.empty() ? "/tmp" : folder;
}

Descriptor open_nameless_file(std::string pattern) {
    Descriptor file(::mkostemp(pattern.data(), O_CLOEXEC));
    if (file.is_open()) ::unlink(pattern.c_str());
    return file;
}

void remove_marked_files_on_signals() {
    for (const int signal : {SIGHUP, SIGINT, SIGTERM}) {
        if (std::signal(signal, remove_marked_files) == SIG_IGN)  // as under nohup
            static_cast<void>(std::signal(signal, SIG_IGN));
    }
}

void mark_for_removal(const std::string& path) {
    const std::scoped_lock lock(marking);
    for (MarkedFile& file : marked_files) {
        if (file.is_marked || path.size() >= file.path.size()) continue;
        file.path.at(path.copy(file.path.data(), path.size())) = '\0';
        file.is_marked = true;
        return;
    }
}

void unmark_for_removal(const std::string& path) {
    const std::scoped_lock lock(marking);
    for (MarkedFile& file : marked_files) {
        if (path == file.path.data()) file.is_marked = false;
    }
}

}  // namespace chromawalk::io

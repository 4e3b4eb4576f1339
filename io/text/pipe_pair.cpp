#include "chromawalk/io/text/pipe_pair.hpp"

#include <chrono>
#include <mutex>

#include "chromawalk/io/system/backlog.hpp"
#include "chromawalk/io/system/input_file.hpp"

namespace chromawalk::io {
namespace {

class PipePair {
public:
    PipePair(const std::string& first, const std::string& second) : pipes_{Pipe(first), Pipe(second)} {}

    [[nodiscard]] const std::string& name(std::size_t side) const { return pipes_.at(side).file.name(); }

    std::size_t read(std::size_t side, std::span<char> out) {
        const std::scoped_lock lock(mutex_);  // each side may have a thread of its own
        Pipe& own = pipes_.at(side);
        if (const std::size_t count = own.backlog.pop(out); count > 0 || own.has_ended) return count;
        wait_for(own, pipes_.at(1 - side), out);
        return own.file.read(out);
    }

private:
    struct Pipe {
        explicit Pipe(const std::string& path) : file(path) {}

        InputFile file;
        Backlog backlog;
        bool has_ended = false;
    };

    /// Of two writers, the faster must not fill the disk. So the backlog outgrows the memory only after a
    /// silence so long that the writer seems blocked.
    static void wait_for(Pipe& own, Pipe& other, std::span<char> buffer) {
        constexpr std::chrono::seconds silence{1};
        for (bool seems_blocked = false; !other.has_ended && !other.file.is_regular();) {
            const bool empties_other = seems_blocked || !other.backlog.is_memory_full();
            const InputFile* ready = own.file.wait(silence, empties_other ? &other.file : nullptr);
            if (ready == &own.file) return;
            if (ready == nullptr) {
                seems_blocked = true;
                continue;
            }
            const std::size_t count = other.file.read(buffer);
            other.backlog.push({buffer.data(), count});
            other.has_ended = count == 0;
        }
    }

    std::mutex mutex_;
    std::array<Pipe, 2> pipes_;
};

class PairedSource final : public ByteSource {
public:
    PairedSource(std::shared_ptr<PipePair> pair, std::size_t side) : pair_(std::move(pair)), side_(side) {}

    std::size_t read(std::span<char> out) override { return pair_->read(side_, out); }

private:
    std::shared_ptr<PipePair> pair_;
    std::size_t side_;
};

}  // namespace

std::array<ByteStream, 2> open_pair(const std::string& first, const std::string& second) {
    const auto pair = std::make_shared<PipePair>(first, second);
    const auto stream = [&](std::size_t side) {
        return ByteStream(pair->name(side), std::make_unique<PairedSource>(pair, side));
    };
    return {stream(0), stream(1)};
}

}  // namespace chromawalk::io

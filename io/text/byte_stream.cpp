#include "chromawalk/io/text/byte_stream.hpp"

#include <cstring>

#include "chromawalk/io/system/input_file.hpp"

namespace chromawalk::io {
namespace {

// Stays in the L2 cache, and below the size at which malloc maps fresh pages for every file.
constexpr std::size_t initial_capacity = std::size_t{64} << 10;
constexpr std::size_t smallest_read = 4096;

class FileSource final : public ByteSource {
public:
    explicit FileSource(InputFile file) : file_(std::move(file)) {}

    std::size_t read(std::span<char> out) override { return file_.read(out); }

private:
    InputFile file_;
};

ByteStream stream_of(InputFile file) {
    std::string name = file.name();
    return {std::move(name), std::make_unique<FileSource>(std::move(file))};
}

auto allocate(std::size_t size) {
    return std::make_unique_for_overwrite<char[]>(size);
}

}  // namespace

ByteStream::ByteStream(const std::string& path) : ByteStream(stream_of(InputFile(path))) {}

ByteStream::ByteStream(std::string name, std::unique_ptr<ByteSource> source)
    : name_(std::move(name)),
      source_(std::move(source)),
      capacity_(initial_capacity),
      buffer_(allocate(capacity_)) {}

void ByteStream::fill(std::size_t at_least) {
    if (!source_) return;
    end_ -= begin_;
    if (at_least + smallest_read > capacity_) {
        capacity_ = 2 * at_least;
        auto larger = allocate(capacity_);
        std::memcpy(larger.get(), buffer_.get() + begin_, end_);
        buffer_ = std::move(larger);
    } else if (begin_ > 0) {
        std::memmove(buffer_.get(), buffer_.get() + begin_, end_);
    }
    begin_ = 0;
    while (source_ && end_ < at_least) {
        const std::size_t count = source_->read({buffer_.get() + end_, capacity_ - end_});
        if (count == 0) source_.reset();
        end_ += count;
    }
}

}  // namespace chromawalk::io

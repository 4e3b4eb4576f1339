#include "fuzz/target.hpp"

#include <stdexcept>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/limits.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::fuzz {
namespace {

std::map<std::string_view, const Target*>& registry() {
    static std::map<std::string_view, const Target*> targets;
    return targets;
}

const test::TempDir& scratch() {
    static const test::TempDir dir;
    return dir;
}

class Trickle final : public io::ByteSource {
public:
    Trickle(std::string_view bytes, std::size_t largest_read) : rest_(bytes), largest_read_(largest_read) {}

    std::size_t read(std::span<char> out) override {
        const std::size_t count = rest_.copy(out.data(), std::min(out.size(), largest_read_));
        rest_.remove_prefix(count);
        return count;
    }

private:
    std::string_view rest_;
    std::size_t largest_read_;
};

}  // namespace

Target::Target(std::string_view name, Read read, std::vector<std::string> seeds)
    : read_(read), seeds_(std::move(seeds)) {
    registry()[name] = this;
}

const std::map<std::string_view, const Target*>& Target::all() {
    return registry();
}

std::string Target::refusal(std::string_view bytes) const {
    try {
        read_(bytes);
        return "";
    } catch (const Error& error) {
        std::string message = error.what();
        expect(message.starts_with(scratch_path()),
               "an error starts with the file's name, unlike: " + message);
        return message;
    }
}

void expect(bool holds, std::string_view promise) {
    if (!holds) throw std::logic_error("a promise is broken: " + std::string(promise));
}

void expect_name(std::string_view name) {
    std::string valid(name);
    io::ensure_utf8(valid);
    expect(valid == name, "a name is UTF-8");
    expect(name.find('\0') == std::string_view::npos, "a name has no zero byte");
    expect(name.size() <= io::max_name_bytes, "a name is within the limit");
}

std::string scratch_path(std::string_view ending) {
    return scratch().path("input").append(ending);
}

std::string file_of(std::string_view bytes, std::string_view ending) {
    std::filesystem::remove(scratch_path(ending));  // ext4 flushes a file that is overwritten
    return scratch().write("input" + std::string(ending), bytes);
}

io::ByteStream stream_of(std::string_view bytes, std::size_t largest_read) {
    return {scratch_path(), std::make_unique<Trickle>(bytes, largest_read)};
}

}  // namespace chromawalk::fuzz

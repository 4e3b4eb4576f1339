#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <utility>

#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::io {

/// What all formats share: a file is a series of members, perhaps padded with zeros, and must not end
/// inside one.
class Decompressor : public ByteSource {
public:
    /// Enough to tell any of the formats.
    static constexpr std::size_t magic_bytes = 10;

    std::size_t read(std::span<char> out) final;

protected:
    struct Progress {
        std::size_t consumed;
        std::size_t produced;
        bool member_ended;
    };

    Decompressor(ByteStream input, std::string_view format) : input_(std::move(input)), format_(format) {}

    /// Whether `head`, of at least magic_bytes, starts a member.
    [[nodiscard]] virtual bool starts_member(std::string_view head) const = 0;
    virtual void begin_member() = 0;
    /// `in` is empty at the end of the file, when the library may still hold output.
    virtual Progress decode(std::string_view in, std::span<char> out) = 0;
    /// Called when the file ends after a whole member.
    virtual void check_end() const {}

    ByteStream& input() { return input_; }
    [[noreturn]] void fail_cut_off() const;
    [[noreturn]] void fail_corrupt() const;

private:
    bool skip_padding();
    void refuse_other_bytes();

    ByteStream input_;
    std::string_view format_;
    bool in_member_ = false;
    char first_byte_ = 0;  // of the first member
};

}  // namespace chromawalk::io

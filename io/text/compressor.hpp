#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace chromawalk::io {

/// Makes the members (or frames, or streams) of a compressed file, piece by piece. After the last piece of
/// one, the next begins; members that are joined make a file again. Takes under 6 MB.
class Compressor {
public:
    Compressor() = default;
    Compressor(const Compressor&) = delete;
    Compressor& operator=(const Compressor&) = delete;
    virtual ~Compressor() = default;

    /// The next compressed bytes, valid until the next call. `text` is shorter than 4 GiB.
    [[nodiscard]] std::string_view compress(std::string_view text, bool is_last);

protected:
    struct Progress {
        std::size_t consumed;
        std::size_t produced;
        bool member_ended;
    };

    virtual void begin_member() = 0;
    virtual Progress encode(std::string_view in, std::span<char> out, bool is_last) = 0;

    [[noreturn]] static void fail(std::string_view library, long code);

private:
    bool in_member_ = false;
    std::string chunk_ = std::string(std::size_t{64} << 10, '\0');
    std::string compressed_;
};

/// What the ending of an output's name asks for: .gz, .xz, .bz2 or .zst, in any case. Null for any other.
/// Throws for the name of a binary format, such as x.h5.gz.
[[nodiscard]] std::unique_ptr<Compressor> compressor_for(const std::string& path);

/// `path` without such an ending.
[[nodiscard]] std::string_view without_compression_ending(std::string_view path);

}  // namespace chromawalk::io

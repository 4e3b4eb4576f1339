#pragma once

#include <bit>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>

#include <bzlib.h>
#include <gmock/gmock.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::test {

/// Matches a callable that throws an Error with `part` in its message.
inline auto fails_with(const std::string& part) {
    return testing::ThrowsMessage<Error>(testing::HasSubstr(part));
}

inline std::string random_text(std::mt19937& random, std::size_t size, std::string_view alphabet) {
    std::string text(size, ' ');
    for (char& c : text) c = alphabet[random() % alphabet.size()];
    return text;
}

/// Hands out `bytes` at most `largest_read` at a time, as a pipe may, to put buffer boundaries everywhere.
inline io::ByteStream trickle(std::string bytes, std::size_t largest_read) {
    class Source final : public io::ByteSource {
    public:
        Source(std::string all, std::size_t most) : bytes_(std::move(all)), most_(most) {}
        std::size_t read(std::span<char> out) override {
            const std::size_t count =
                bytes_.copy(out.data(), std::min(out.size(), 1 + random_() % most_), at_);
            at_ += count;
            return count;
        }

    private:
        std::string bytes_;
        std::size_t most_;
        std::size_t at_ = 0;
        std::mt19937 random_{1};
    };
    return {"input", std::make_unique<Source>(std::move(bytes), largest_read)};
}

inline std::uint8_t* bytes_of(std::string& text) {
    return reinterpret_cast<std::uint8_t*>(text.data());
}

inline std::string room_to_compress(const std::string& text) {
    std::string room(2 * text.size() + 1024, '\0');
    return room;
}

inline std::string gzip_member(std::string text, gz_header header) {
    std::string out = room_to_compress(text);
    z_stream stream{};
    deflateInit2(&stream, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
    deflateSetHeader(&stream, &header);
    stream.next_in = bytes_of(text);
    stream.avail_in = static_cast<uInt>(text.size());
    stream.next_out = bytes_of(out);
    stream.avail_out = static_cast<uInt>(out.size());
    EXPECT_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
    out.resize(stream.total_out);
    deflateEnd(&stream);
    return out;
}

/// With every optional header field but the one that marks bgzip.
inline std::string gzip(std::string text) {
    std::string name = "reads.fa";
    gz_header header{};
    header.name = header.comment = bytes_of(name);
    header.hcrc = 1;
    return gzip_member(std::move(text), header);
}

/// Block sizes are left zero: only random access needs them.
inline std::string bgzip(std::string text) {
    std::string extra("BC\2\0\0\0", 6);
    gz_header header{};
    header.extra = bytes_of(extra);
    header.extra_len = 6;
    const std::size_t block = std::max<std::size_t>(text.size() / 3, 1);
    std::string out;
    for (; !text.empty(); text.erase(0, block)) out += gzip_member(text.substr(0, block), header);
    return out + gzip_member("", header);
}

/// As bgzip writes it, with `block` bytes of text in each block.
inline std::string bgzip_in_blocks(const std::string& text, std::size_t block) {
    std::string extra("BC\2\0\0\0", 6);
    gz_header header{};
    header.os = 255;
    header.extra = bytes_of(extra);
    header.extra_len = 6;
    const auto block_of = [&](std::string part) {
        std::string member = gzip_member(std::move(part), header);
        member[16] = static_cast<char>(member.size() - 1);
        member[17] = static_cast<char>((member.size() - 1) >> 8);
        return member;
    };
    std::string out;
    for (std::size_t at = 0; at < text.size(); at += block) out += block_of(text.substr(at, block));
    return out + block_of("");
}

inline std::string xz(std::string text) {
    std::string out = room_to_compress(text);
    std::size_t size = 0;
    EXPECT_EQ(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC64, nullptr, bytes_of(text), text.size(),
                                      bytes_of(out), &size, out.size()),
              LZMA_OK);
    return out.substr(0, size);
}

inline std::string bzip2(std::string text) {
    std::string out = room_to_compress(text);
    auto size = static_cast<unsigned>(out.size());
    EXPECT_EQ(
        BZ2_bzBuffToBuffCompress(out.data(), &size, text.data(), static_cast<unsigned>(text.size()), 1, 0, 0),
        BZ_OK);
    return out.substr(0, size);
}

inline std::string zstd(std::string text) {
    std::string out = room_to_compress(text);
    ZSTD_CCtx* context = ZSTD_createCCtx();
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    out.resize(ZSTD_compress2(context, out.data(), out.size(), text.data(), text.size()));
    ZSTD_freeCCtx(context);
    return out;
}

/// The bytes of UTF-16 or UTF-32 code units.
template <class Unit>
std::string serialised(std::basic_string<Unit> units, std::endian order) {
    std::string bytes;
    for (const Unit unit : units) {
        for (std::size_t i = 0; i < sizeof(Unit); ++i) {
            bytes += static_cast<char>(unit >> 8 * (order == std::endian::little ? i : sizeof(Unit) - 1 - i));
        }
    }
    return bytes;
}

}  // namespace chromawalk::test

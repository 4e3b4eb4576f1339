#include "chromawalk/io/text/compression.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <new>

#include <bzlib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/text/decompressor.hpp"
#include "chromawalk/io/text/gzip.hpp"

namespace chromawalk::io {
namespace {

using namespace std::string_view_literals;

bool is_xz(std::string_view head) {
    return head.starts_with("\xfd\x37zXZ\0"sv);
}

// "BZh" could start a text, so the mark of the first block, or of an empty stream's end, must follow.
bool is_bzip2(std::string_view head) {
    return head.size() >= 10 && head.starts_with("BZh") &&
           (head.substr(4, 6) == "1AY&SY" || head.substr(4, 6) == "\x17\x72\x45\x38\x50\x90");
}

// pzstd starts with a skippable frame, whose magic has four free bits.
bool is_zstd(std::string_view head) {
    return head.starts_with("\x28\xb5\x2f\xfd") ||
           (head.size() >= 4 && (head[0] & 0xf0) == 0x50 && head.substr(1, 3) == "\x2a\x4d\x18");
}

class XzSource final : public Decompressor {
public:
    explicit XzSource(ByteStream compressed) : Decompressor(std::move(compressed), "xz") {}
    ~XzSource() override { lzma_end(&stream_); }

private:
    [[nodiscard]] bool starts_member(std::string_view head) const override { return is_xz(head); }

    void begin_member() override {
        if (lzma_stream_decoder(&stream_, UINT64_MAX, 0) != LZMA_OK) throw std::bad_alloc();
    }

    Progress decode(std::string_view in, std::span<char> out) override {
        stream_.next_in = reinterpret_cast<const std::uint8_t*>(in.data());
        stream_.avail_in = in.size();
        stream_.next_out = reinterpret_cast<std::uint8_t*>(out.data());
        stream_.avail_out = out.size();
        const lzma_ret code = lzma_code(&stream_, LZMA_RUN);
        if (code == LZMA_MEM_ERROR) throw std::bad_alloc();
        if (code != LZMA_OK && code != LZMA_STREAM_END) fail_corrupt();
        return {in.size() - stream_.avail_in, out.size() - stream_.avail_out, code == LZMA_STREAM_END};
    }

    lzma_stream stream_{};
};

class Bzip2Source final : public Decompressor {
public:
    explicit Bzip2Source(ByteStream compressed) : Decompressor(std::move(compressed), "bzip2") {}
    ~Bzip2Source() override { BZ2_bzDecompressEnd(&stream_); }

private:
    [[nodiscard]] bool starts_member(std::string_view head) const override { return is_bzip2(head); }

    void begin_member() override {
        BZ2_bzDecompressEnd(&stream_);
        if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
    }

    Progress decode(std::string_view in, std::span<char> out) override {
        stream_.next_in = const_cast<char*>(in.data());
        stream_.avail_in = static_cast<unsigned>(in.size());
        stream_.next_out = out.data();
        stream_.avail_out = static_cast<unsigned>(out.size());
        const int code = BZ2_bzDecompress(&stream_);
        if (code == BZ_MEM_ERROR) throw std::bad_alloc();
        if (code != BZ_OK && code != BZ_STREAM_END) fail_corrupt();
        return {in.size() - stream_.avail_in, out.size() - stream_.avail_out, code == BZ_STREAM_END};
    }

    bz_stream stream_{};
};

class ZstdSource final : public Decompressor {
public:
    explicit ZstdSource(ByteStream compressed)
        : Decompressor(std::move(compressed), "zstd"), context_(ZSTD_createDCtx()) {
        if (context_ == nullptr) throw std::bad_alloc();
        // Genome collections are often packed with --long=31, which the default limit refuses.
        ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    }
    ~ZstdSource() override { ZSTD_freeDCtx(context_); }

private:
    [[nodiscard]] bool starts_member(std::string_view head) const override { return is_zstd(head); }

    void begin_member() override { ZSTD_DCtx_reset(context_, ZSTD_reset_session_only); }

    Progress decode(std::string_view in, std::span<char> out) override {
        ZSTD_inBuffer from{in.data(), in.size(), 0};
        ZSTD_outBuffer to{out.data(), out.size(), 0};
        const std::size_t code = ZSTD_decompressStream(context_, &to, &from);
        if (ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation) throw std::bad_alloc();
        if (ZSTD_isError(code)) fail_corrupt();
        return {from.pos, to.pos, code == 0};
    }

    ZSTD_DCtx* context_;
};

ByteStream without_outer_layer(ByteStream input) {
    const std::string_view head = input.peek(Decompressor::magic_bytes);
    if (head.starts_with(gzip_magic)) return gunzipped(std::move(input));
    if (is_xz(head)) return filtered<XzSource>(std::move(input));
    if (is_bzip2(head)) return filtered<Bzip2Source>(std::move(input));
    if (is_zstd(head)) return filtered<ZstdSource>(std::move(input));
    return input;
}

/// A decoder that is allowed no memory stops at the first block, and then knows what that needs.
std::uint64_t xz_window(std::string_view head) {
    lzma_stream stream{};
    if (lzma_stream_decoder(&stream, 1, 0) != LZMA_OK) throw std::bad_alloc();
    std::array<std::uint8_t, 1> out{};
    stream.next_in = reinterpret_cast<const std::uint8_t*>(head.data());
    stream.avail_in = head.size();
    stream.next_out = out.data();
    stream.avail_out = out.size();
    const std::uint64_t bytes =
        lzma_code(&stream, LZMA_RUN) == LZMA_MEMLIMIT_ERROR ? lzma_memusage(&stream) : 0;
    lzma_end(&stream);
    return bytes;
}

/// As in section 3.1.1.1 of RFC 8878. Behind a skippable frame, it is taken to be that of level 19.
std::uint64_t zstd_window(std::string_view head) {
    constexpr unsigned single_segment = 0x20;
    if (head.size() < 6 || head[0] != '\x28') return 8U << 20;
    if ((head[4] & single_segment) != 0) return ZSTD_getFrameContentSize(head.data(), head.size());
    const auto descriptor = static_cast<std::uint8_t>(head[5]);
    return (std::uint64_t{1} << (7 + descriptor / 8)) * (8 + descriptor % 8);
}

}  // namespace

std::uint64_t decompression_window(const std::string& path) {
    constexpr std::size_t header_bytes = 2048;
    constexpr std::uint64_t highest_ratio = 1U << 15;  // what the text does not fill is never touched
    const std::optional<std::uint64_t> size = shared_file_size(path);
    if (!size) return 0;
    ByteStream bytes(path);
    const std::string_view head = bytes.peek(header_bytes);
    return std::min(is_xz(head)     ? xz_window(head)
                    : is_zstd(head) ? zstd_window(head)
                                    : 0,
                    *size * highest_ratio);
}

ByteStream decompressed(ByteStream input) {
    // Web servers sometimes compress a compressed file once more.
    return without_outer_layer(without_outer_layer(std::move(input)));
}

}  // namespace chromawalk::io

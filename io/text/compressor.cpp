#include "chromawalk/io/text/compressor.hpp"

#include <array>
#include <cstdint>
#include <new>

#include <bzlib.h>
#include <lzma.h>
#include <zstd.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/gzip.hpp"

// Every thread may hold a compressor, within the memory that is reserved for it. So the windows are small.
namespace chromawalk::io {
namespace {

class XzCompressor final : public Compressor {
public:
    ~XzCompressor() override { lzma_end(&stream_); }

private:
    void begin_member() override {
        lzma_options_lzma options{};
        lzma_lzma_preset(&options, 2);
        options.dict_size = 1U << 19;
        const std::array filters{lzma_filter{LZMA_FILTER_LZMA2, &options},
                                 lzma_filter{LZMA_VLI_UNKNOWN, nullptr}};
        if (lzma_stream_encoder(&stream_, filters.data(), LZMA_CHECK_CRC64) != LZMA_OK)
            throw std::bad_alloc();
    }

    Progress encode(std::string_view in, std::span<char> out, bool is_last) override {
        stream_.next_in = reinterpret_cast<const std::uint8_t*>(in.data());
        stream_.avail_in = in.size();
        stream_.next_out = reinterpret_cast<std::uint8_t*>(out.data());
        stream_.avail_out = out.size();
        const lzma_ret code = lzma_code(&stream_, is_last ? LZMA_FINISH : LZMA_RUN);
        if (code != LZMA_OK && code != LZMA_STREAM_END) fail("liblzma", code);
        return {in.size() - stream_.avail_in, out.size() - stream_.avail_out, code == LZMA_STREAM_END};
    }

    lzma_stream stream_{};
};

class Bzip2Compressor final : public Compressor {
public:
    ~Bzip2Compressor() override { BZ2_bzCompressEnd(&stream_); }

private:
    void begin_member() override {
        constexpr int block_in_100k = 5;
        BZ2_bzCompressEnd(&stream_);
        if (BZ2_bzCompressInit(&stream_, block_in_100k, 0, 0) != BZ_OK) throw std::bad_alloc();
    }

    Progress encode(std::string_view in, std::span<char> out, bool is_last) override {
        stream_.next_in = const_cast<char*>(in.data());
        stream_.avail_in = static_cast<unsigned>(in.size());
        stream_.next_out = out.data();
        stream_.avail_out = static_cast<unsigned>(out.size());
        const int code = BZ2_bzCompress(&stream_, is_last ? BZ_FINISH : BZ_RUN);
        if (code < 0) fail("libbz2", code);
        return {in.size() - stream_.avail_in, out.size() - stream_.avail_out, code == BZ_STREAM_END};
    }

    bz_stream stream_{};
};

class ZstdCompressor final : public Compressor {
public:
    ZstdCompressor() : context_(ZSTD_createCCtx()) {
        if (context_ == nullptr) throw std::bad_alloc();
        ZSTD_CCtx_setParameter(context_, ZSTD_c_checksumFlag, 1);
    }
    ~ZstdCompressor() override { ZSTD_freeCCtx(context_); }

private:
    void begin_member() override { ZSTD_CCtx_reset(context_, ZSTD_reset_session_only); }

    Progress encode(std::string_view in, std::span<char> out, bool is_last) override {
        ZSTD_inBuffer from{in.data(), in.size(), 0};
        ZSTD_outBuffer to{out.data(), out.size(), 0};
        const std::size_t left =
            ZSTD_compressStream2(context_, &to, &from, is_last ? ZSTD_e_end : ZSTD_e_continue);
        if (ZSTD_isError(left)) fail("libzstd", static_cast<long>(left));
        return {from.pos, to.pos, is_last && left == 0};
    }

    ZSTD_CCtx* context_;
};

template <class Kind>
std::unique_ptr<Compressor> make_compressor() {
    return std::make_unique<Kind>();
}

struct CompressedEnding {
    std::string_view text;
    std::unique_ptr<Compressor> (*make)();
};

const CompressedEnding* compressed_ending_of(std::string_view path) {
    static constexpr std::array endings{CompressedEnding{".gz", gzip_compressor},
                                        CompressedEnding{".xz", make_compressor<XzCompressor>},
                                        CompressedEnding{".bz2", make_compressor<Bzip2Compressor>},
                                        CompressedEnding{".zst", make_compressor<ZstdCompressor>}};
    const std::string lower = lower_case(path);
    for (const CompressedEnding& ending : endings) {
        if (lower.ends_with(ending.text)) return &ending;
    }
    return nullptr;
}

}  // namespace

std::string_view Compressor::compress(std::string_view text, bool is_last) {
    if (!in_member_) begin_member();
    in_member_ = true;
    compressed_.clear();
    while (is_last ? in_member_ : !text.empty()) {
        const Progress progress = encode(text, chunk_, is_last);
        text.remove_prefix(progress.consumed);
        compressed_.append(chunk_, 0, progress.produced);
        in_member_ = !progress.member_ended;
    }
    return compressed_;
}

void Compressor::fail(std::string_view library, long code) {
    throw Error("compression failed with {}'s code {} (write the output uncompressed)", library, code);
}

std::unique_ptr<Compressor> compressor_for(const std::string& path) {
    const CompressedEnding* ending = compressed_ending_of(path);
    if (ending == nullptr) return nullptr;
    if (const std::string_view inner = without_compression_ending(path);
        inner.ends_with(".h5") || inner.ends_with(".npy")) {
        throw Error(Status::bad_usage,
                    fmt::format("{}: only text can be compressed (leave out {})", path, ending->text));
    }
    return ending->make();
}

std::string_view without_compression_ending(std::string_view path) {
    if (const CompressedEnding* ending = compressed_ending_of(path)) path.remove_suffix(ending->text.size());
    return path;
}

}  // namespace chromawalk::io

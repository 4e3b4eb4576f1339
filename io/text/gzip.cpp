#include "chromawalk/io/text/gzip.hpp"

#include <array>
#include <cstdint>

#include <isa-l/igzip_lib.h>

#include "chromawalk/io/text/decompressor.hpp"

namespace chromawalk::io {
namespace {

using namespace std::string_view_literals;

std::uint8_t* isal_bytes(const char* data) {
    return reinterpret_cast<std::uint8_t*>(const_cast<char*>(data));
}

class GzipSource final : public Decompressor {
public:
    explicit GzipSource(ByteStream compressed) : Decompressor(std::move(compressed), "gzip") {
        isal_inflate_init(&state_);
    }

private:
    [[nodiscard]] bool starts_member(std::string_view head) const override {
        return head.starts_with(gzip_magic);
    }

    // The header (RFC 1952) is read here: ISA-L 2.30 loses its place in one that spans two buffers.
    void begin_member() override {
        enum Flag : std::uint8_t { checksum = 2, extra = 4, name = 8, comment = 16, reserved = 0xe0 };
        constexpr std::string_view deflate_magic = "\x1f\x8b\x08";
        if (!deflate_magic.starts_with(input().peek(3).substr(0, 3))) fail_corrupt();

        const auto flags = static_cast<std::uint8_t>(take(10)[3]);
        if (flags & reserved) fail_corrupt();
        is_bgzip_ = (flags & extra) && take(take_length()).starts_with("BC\x02\0"sv);
        if (flags & name) skip_string();
        if (flags & comment) skip_string();
        if (flags & checksum) take(2);

        isal_inflate_reset(&state_);
        state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    }

    Progress decode(std::string_view in, std::span<char> out) override {
        state_.next_in = isal_bytes(in.data());
        state_.avail_in = static_cast<std::uint32_t>(in.size());
        state_.next_out = isal_bytes(out.data());
        state_.avail_out = static_cast<std::uint32_t>(out.size());
        if (isal_inflate(&state_) != ISAL_DECOMP_OK) fail_corrupt();
        return {in.size() - state_.avail_in, out.size() - state_.avail_out,
                state_.block_state == ISAL_BLOCK_FINISH};
    }

    // bgzip ends with an empty member, without which a file cut between two members would look whole.
    void check_end() const override {
        if (is_bgzip_ && state_.total_out > 0) fail_cut_off();
    }

    std::string_view take(std::size_t count) {
        const std::string_view bytes = input().peek(count);
        if (bytes.size() < count) fail_cut_off();
        input().consume(count);
        return bytes.substr(0, count);
    }

    std::size_t take_length() {
        const std::uint8_t* bytes = isal_bytes(take(2).data());
        return bytes[0] | bytes[1] << 8;
    }

    void skip_string() {
        while (take(1)[0] != '\0') continue;
    }

    inflate_state state_;
    bool is_bgzip_ = false;
};

class GzipCompressor final : public Compressor {
    void begin_member() override {
        isal_deflate_init(&stream_);
        stream_.gzip_flag = IGZIP_GZIP;
        stream_.level = 2;
        stream_.level_buf = tables_.data();
        stream_.level_buf_size = static_cast<std::uint32_t>(tables_.size());
    }

    Progress encode(std::string_view in, std::span<char> out, bool is_last) override {
        stream_.next_in = isal_bytes(in.data());
        stream_.avail_in = static_cast<std::uint32_t>(in.size());
        stream_.next_out = isal_bytes(out.data());
        stream_.avail_out = static_cast<std::uint32_t>(out.size());
        stream_.end_of_stream = is_last;
        if (const int code = isal_deflate(&stream_); code != COMP_OK) fail("ISA-L", code);
        return {in.size() - stream_.avail_in, out.size() - stream_.avail_out,
                stream_.internal_state.state == ZSTATE_END};
    }

    isal_zstream stream_{};
    std::array<std::uint8_t, ISAL_DEF_LVL2_DEFAULT> tables_{};
};

}  // namespace

ByteStream gunzipped(ByteStream input) {
    return filtered<GzipSource>(std::move(input));
}

std::unique_ptr<Compressor> gzip_compressor() {
    return std::make_unique<GzipCompressor>();
}

}  // namespace chromawalk::io

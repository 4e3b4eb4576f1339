#include "chromawalk/io/text/gzip.hpp"

#include <array>
#include <cstdint>

#include <isa-l/igzip_lib.h>

#include "chromawalk/core/error.hpp"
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

}  // namespace

ByteStream gunzipped(ByteStream input) {
    return filtered<GzipSource>(std::move(input));
}

struct GzipEncoder::State {
    isal_zstream stream;
    std::array<std::uint8_t, ISAL_DEF_LVL2_DEFAULT> tables;
    std::array<char, std::size_t{64} << 10> chunk;
};

GzipEncoder::GzipEncoder() : state_(std::make_unique<State>()) {
    begin_member();
}

void GzipEncoder::begin_member() {
    isal_zstream& stream = state_->stream;
    isal_deflate_init(&stream);
    stream.gzip_flag = IGZIP_GZIP;
    stream.level = 2;
    stream.level_buf = state_->tables.data();
    stream.level_buf_size = static_cast<std::uint32_t>(state_->tables.size());
}

GzipEncoder::~GzipEncoder() = default;

std::string_view GzipEncoder::encode(std::string_view text, bool is_last) {
    isal_zstream& stream = state_->stream;
    auto& chunk = state_->chunk;
    stream.next_in = isal_bytes(text.data());
    stream.avail_in = static_cast<std::uint32_t>(text.size());
    stream.end_of_stream = is_last;
    encoded_.clear();
    while (is_last ? stream.internal_state.state != ZSTATE_END : stream.avail_in > 0) {
        stream.next_out = isal_bytes(chunk.data());
        stream.avail_out = static_cast<std::uint32_t>(chunk.size());
        if (const int code = isal_deflate(&stream); code != COMP_OK) {
            throw Error("gzip compression failed with ISA-L code {} (write the output uncompressed)", code);
        }
        encoded_.append(chunk.data(), chunk.size() - stream.avail_out);
    }
    if (is_last) begin_member();
    return encoded_;
}

}  // namespace chromawalk::io

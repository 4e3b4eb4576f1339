#include "chromawalk/io/text/encoding.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "chromawalk/core/error.hpp"

namespace chromawalk::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t longest_character = 4;
constexpr char32_t last_code_point = 0x10ffff;

bool is_surrogate(char32_t code) {
    return code >= 0xd800 && code <= 0xdfff;
}

std::size_t utf8_length(char32_t code) {
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

std::size_t put_utf8(char32_t code, char* out) {
    constexpr std::array<char32_t, 5> lead_bits{0, 0, 0xc0, 0xe0, 0xf0};
    const std::size_t length = utf8_length(code);
    for (std::size_t i = length - 1; i > 0; --i, code >>= 6) out[i] = static_cast<char>(0x80 | (code & 0x3f));
    out[0] = static_cast<char>(lead_bits[length] | code);
    return length;
}

/// The length of the UTF-8 character that starts `text`, or 0 if that is not a valid one.
std::size_t valid_length(std::string_view text) {
    const auto lead = static_cast<std::uint8_t>(text[0]);
    if (lead < 0x80) return 1;
    const std::size_t length = std::countl_one(lead);
    if (length == 1 || length > text.size()) return 0;
    char32_t code = lead & (0x7f >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xc0) != 0x80) return 0;
        code = code << 6 | (next & 0x3f);
    }
    return length == utf8_length(code) && !is_surrogate(code) && code <= last_code_point ? length : 0;
}

struct WideEncoding {
    std::size_t unit_bytes;
    std::endian order;
};

class WideSource final : public ByteSource {
public:
    WideSource(ByteStream input, WideEncoding encoding) : input_(std::move(input)), encoding_(encoding) {}

    std::size_t read(std::span<char> out) override {
        std::size_t size = 0;
        while (size + longest_character <= out.size() && !input_.peek().empty()) {
            size += put_utf8(take_character(), &out[size]);
        }
        return size;
    }

private:
    char32_t take_character() {
        char32_t code = take_unit();
        if (encoding_.unit_bytes == 2 && (code & 0xfc00) == 0xd800) {
            const char32_t low = take_unit();
            if ((low & 0xfc00) == 0xdc00) code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
        }
        if (is_surrogate(code) || code > last_code_point) fail("is not valid (save the file as UTF-8)");
        return code;
    }

    char32_t take_unit() {
        const std::size_t width = encoding_.unit_bytes;
        const std::string_view bytes = input_.peek(width);
        if (bytes.size() < width) fail("ends inside a character (is the file cut off?)");
        char32_t unit = 0;
        for (std::size_t i = 0; i < width; ++i) {
            const std::size_t at = encoding_.order == std::endian::big ? i : width - 1 - i;
            unit = unit << 8 | static_cast<std::uint8_t>(bytes[at]);
        }
        input_.consume(width);
        return unit;
    }

    [[noreturn]] void fail(std::string_view problem) const {
        throw Error("{}: the UTF-{} text {}", input_.name(), 8 * encoding_.unit_bytes, problem);
    }

    ByteStream input_;
    WideEncoding encoding_;
};

std::optional<WideEncoding> wide_encoding_of(std::string_view head) {
    if (head.starts_with("\xff\xfe\0\0"sv)) return {{4, std::endian::little}};
    if (head.starts_with("\0\0\xfe\xff"sv)) return {{4, std::endian::big}};
    if (head.starts_with("\xff\xfe")) return {{2, std::endian::little}};
    if (head.starts_with("\xfe\xff")) return {{2, std::endian::big}};

    // Our formats are mostly ASCII, so unmarked UTF-16 has a zero on one side of most units.
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0';
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (4 * more <= head.size() || 8 * fewer > more) return std::nullopt;
    return {{2, zeros[0] > zeros[1] ? std::endian::big : std::endian::little}};
}

void reject_known_binary(const std::string& name, std::string_view head) {
    struct Format {
        std::size_t offset;
        std::string_view magic, what, remedy;
    };
    static constexpr std::array formats{
        Format{0, "BAM\1", "a BAM file", "it is read only where sequences are; are the arguments in order?"},
        Format{0, "CRAM\2", "a CRAM file",
               "it is read only where sequences are; are the arguments in order?"},
        Format{0, "CRAM\3", "a CRAM file",
               "it is read only where sequences are; are the arguments in order?"},
        Format{0, "KFF\1", "a KFF file of k-mers", "count with kmc without -okff, and give that database"},
        Format{0, "\x43\x27\x41\x1a", "a 2bit file", "convert it with twoBitToFa"},
        Format{0, "\x8bPOD\r\n", "a POD5 file of raw signal", "call its bases first"},
        Format{0, "NCBI.sra", "an SRA archive", "convert it with fasterq-dump"},
        Format{0, "\x89HDF\r\n", "an HDF5 file",
               "are the arguments in order? A stored file cannot come from a pipe, or be compressed"},
        Format{0, "PK\3\4", "a zip archive or a workbook", "unpack it, or save the sheet as CSV"},
        Format{0, "\xd0\xcf\x11\xe0", "an Office document", "save it as CSV or plain text"},
        Format{0, "7z\xbc\xaf", "a 7-Zip archive", "unpack it first"},
        Format{0, "\x04\x22\x4d\x18", "an LZ4 file", "unpack it first"},
        Format{257, "ustar\0"sv, "a tar archive", "unpack it first"},
        Format{257, "ustar  \0"sv, "a tar archive", "unpack it first"},
    };
    if (head.starts_with("KMCP\0"sv) ||
        (head.starts_with("KMCS") && head.find('\0') != std::string_view::npos)) {
        throw Error(
            "{}: is part of a KMC database, not text (build and check read those, as the two plain files "
            "NAME.kmc_pre and NAME.kmc_suf)",
            name);
    }
    for (const Format& format : formats) {
        if (head.size() > format.offset && head.substr(format.offset).starts_with(format.magic)) {
            throw Error("{}: is {}, not text ({})", name, format.what, format.remedy);
        }
    }
}

bool is_foreign_code_page(std::string_view text) {
    // Western languages keep their accented letters apart, so three in a row mean another script.
    constexpr std::size_t telling_run = 3;
    std::size_t run = 0;
    while (!text.empty() && run < telling_run) {
        const std::size_t length = valid_length(text);
        if (length == 0) ++run;
        if (length == 1) run = 0;
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return run == telling_run;
}

}  // namespace

ByteStream decoded(ByteStream input) {
    const std::string_view head = input.peek(sniffed_bytes).substr(0, sniffed_bytes);
    reject_known_binary(input.name(), head);
    if (const auto wide = wide_encoding_of(head)) input = filtered<WideSource>(std::move(input), *wide);
    if (input.peek(sniffed_bytes).substr(0, sniffed_bytes).find('\0') != std::string_view::npos) {
        throw Error("{}: holds binary data, not text (is it the right file?)", input.name());
    }
    return input;
}

bool is_plain_ascii(std::string_view text) {
    unsigned char odd = 0;
    for (const char c : text) odd |= static_cast<unsigned char>(c | (c - 1));
    return odd < 0x80;
}

std::string as_utf8(std::string_view line) {
    std::string text(line);
    if (is_plain_ascii(line)) return text;
    if (line.find('\0') != std::string_view::npos) throw Error("byte 0x00 in a text (is the file damaged?)");
    if (is_foreign_code_page(line)) throw Error("unknown text encoding (save the file as UTF-8)");
    ensure_utf8(text);
    return text;
}

void ensure_utf8(std::string& text) {
    if (is_plain_ascii(text)) return;
    // Windows-1252 differs from Unicode only in the bytes 0x80 to 0x9f.
    constexpr std::u16string_view from_0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
    static_assert(from_0x80.size() == 0x20);
    std::string converted;
    for (std::string_view rest = text; !rest.empty();) {
        if (const std::size_t length = valid_length(rest); length > 0) {
            converted += rest.substr(0, length);
            rest.remove_prefix(length);
            continue;
        }
        const auto byte = static_cast<std::uint8_t>(rest[0]);
        std::array<char, longest_character> bytes{};
        converted.append(bytes.data(), put_utf8(byte < 0xa0 ? from_0x80[byte - 0x80] : byte, bytes.data()));
        rest.remove_prefix(1);
    }
    text = std::move(converted);
}

}  // namespace chromawalk::io

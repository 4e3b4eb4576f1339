#include "chromawalk/io/sequence/hts_source.hpp"

#include "chromawalk/io/system/optional_library.hpp"

#ifdef CHROMAWALK_WITHOUT_HTSLIB

namespace chromawalk::io {

std::unique_ptr<AlignmentSource> open_sam(LineReader lines) {
    throw missing_library(Library::htslib, lines.name());
}

std::unique_ptr<AlignmentSource> open_bam_or_cram(ByteStream bytes) {
    throw missing_library(Library::htslib, bytes.name());
}

}  // namespace chromawalk::io

#else

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>

#include <htslib/cram.h>

#include "chromawalk/io/sequence/alignment_format.hpp"
#include "chromawalk/io/sequence/cram_reference.hpp"
#include "chromawalk/io/sequence/hts_handles.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/spaces.hpp"
#include "chromawalk/io/text/stream_pump.hpp"

namespace chromawalk::io {
namespace {

/// What the text and the binary formats share: all that follows the parsing of a record.
class HtsSource : public AlignmentSource {
public:
    bool read(Alignment& alignment) final {
        do {
            has_ended_ = has_ended_ || !parse(*record_, alignment.place);
            if (has_ended_) return false;
        } while ((record_->core.flag & (Alignment::secondary | Alignment::supplementary)) != 0);
        alignment.name = bam_get_qname(record_);
        alignment.flags = record_->core.flag;
        decode_bases(alignment.bases);
        if (alignment.bases.find('=') != std::string::npos) {
            throw Error(
                "{}: '=' stands for bases that equal the reference (use the file from before samtools calmd "
                "-e)",
                where(alignment.place));
        }
        return true;
    }

protected:
    HtsSource() { prepare_htslib(); }

    /// False at the end.
    virtual bool parse(bam1_t& record, std::uint64_t& place) = 0;

private:
    void decode_bases(std::string& bases) const {
        // A base is four bits, one for each of A, C, G and T. So its complement has them reversed.
        constexpr std::string_view letters = "=ACMGRSVTWYHKDBN";
        constexpr std::string_view complements = "=TGKCYSBAWRDMHVN";
        const bool is_reverse = (record_->core.flag & Alignment::reverse) != 0;
        const std::string_view alphabet = is_reverse ? complements : letters;
        const std::uint8_t* packed = bam_get_seq(record_);
        bases.resize(record_->core.l_qseq);
        std::size_t at = 0;
        for (char& base : bases) {
            base = alphabet[bam_seqi(packed, at)];
            ++at;
        }
        if (is_reverse) std::ranges::reverse(bases);
    }

    hts::Record record_ = hts::checked<hts::Record>(bam_init1());
    bool has_ended_ = false;
};

class SamSource final : public HtsSource {
public:
    explicit SamSource(LineReader lines) : lines_(std::move(lines)) {}

    [[nodiscard]] const std::string& name() const override { return lines_.name(); }
    [[nodiscard]] std::string where(std::uint64_t place) const override {
        return fmt::format("{}:{}", name(), place);
    }

private:
    static constexpr std::size_t fields_needed = 11;

    // htslib refuses a mapped read unless the header has some reference; an unknown one does no harm.
    static constexpr std::string_view any_header = "@SQ\tSN:any\tLN:1\n";

    bool parse(bam1_t& record, std::uint64_t& place) override {
        std::optional<std::string_view> line;
        do {
            line = lines_.next_line([](std::string_view start) { return !start.starts_with('@'); });
            if (!line) return false;
        } while (line->starts_with('@') || trimmed(*line).empty());
        place = lines_.line();

        text_ = without_tags(*line);
        kstring_t text{text_.size(), text_.size() + 1, text_.data()};
        if (sam_parse1(&text, header_.get(), &record) >= 0) return true;
        lines_.fail(
            "this is no valid SAM record: its name is too long, a number or the CIGAR is malformed, or the "
            "CIGAR does not fit the sequence (samtools view tells which)");
    }

    /// Also finds the faults that a cut leaves, since htslib gives no cause.
    [[nodiscard]] std::string_view without_tags(std::string_view line) const {
        std::array<std::string_view, fields_needed> fields;
        std::size_t begin = 0;
        for (std::size_t field = 0; field < fields_needed; begin += fields.at(field++).size() + 1) {
            if (begin > line.size()) {
                lines_.fail(
                    fmt::format("a SAM record has {} fields, but this has {} (is the file cut off, or not "
                                "tab-separated?)",
                                fields_needed, field));
            }
            fields.at(field) = line.substr(begin, line.find('\t', begin) - begin);
        }
        const std::string_view sequence = fields[9] == "*" ? "" : fields[9];
        if (!std::ranges::all_of(sequence, [](char c) { return is_letter(c) || c == '=' || c == '.'; }))
            lines_.fail(
                "the sequence has other characters than letters (is a field missing, or the file damaged?)");
        if (fields[10] != "*" && fields[10].size() != sequence.size()) {
            lines_.fail(fmt::format("quality has {} characters, sequence has {} (is the file cut off?)",
                                    fields[10].size(), sequence.size()));
        }
        return line.substr(0, begin - 1);
    }

    LineReader lines_;
    hts::Header header_ = hts::checked<hts::Header>(sam_hdr_parse(any_header.size(), any_header.data()));
    std::string text_;  // which htslib changes as it parses
};

class BinarySource final : public HtsSource {
public:
    explicit BinarySource(ByteStream bytes)
        : name_(bytes.name()),
          is_cram_(is_cram(bytes.peek(alignment_magic_bytes))),
          pump_(std::move(bytes)),
          // A CRAM file that keeps no names of reads makes them from its own.
          input_(pump_.take_outlet(), std::filesystem::path(name_).filename()) {
        if (!input_.header) {
            pump_.rethrow();
            throw Error("{}: the {} header is cut off or corrupt (copy or download the file again)", name_,
                        format());
        }
        if (!is_cram_) return;
        hts_set_opt(input_.file.get(), CRAM_OPT_REQUIRED_FIELDS, SAM_QNAME | SAM_FLAG | SAM_SEQ);
        hts_set_opt(input_.file.get(), CRAM_OPT_DECODE_MD, 0);
        reference_advice_ = keep_to_local_references(*cram_fd_get_header(input_.file->fp.cram));
    }

    [[nodiscard]] const std::string& name() const override { return name_; }
    [[nodiscard]] std::string where(std::uint64_t place) const override {
        return fmt::format("{}: record {}", name_, place);
    }

private:
    [[nodiscard]] std::string_view format() const { return is_cram_ ? "CRAM" : "BAM"; }

    bool parse(bam1_t& record, std::uint64_t& place) override {
        place = ++records_;
        errno = 0;
        const int status = sam_read1(input_.file.get(), input_.header.get(), &record);
        if (status >= 0) return true;
        if (errno == ENOMEM)
            throw Error("{}: the memory ran out (allow more, or is the file corrupt?)", where(place));
        const bool is_at_end = input_.is_at_end();
        pump_.rethrow();

        // cram_eof() is 2 where the container that ends a file is missing.
        if (status == -1 && is_at_end && (!is_cram_ || cram_eof(input_.file->fp.cram) == 1)) return false;
        if (is_cram_ && !is_at_end && !reference_advice_.empty())
            throw Error("{}: {}", where(place), reference_advice_);
        throw Error("{}: the {} data is {} (copy or download the file again)", where(place), format(),
                    is_at_end ? "cut off or corrupt" : "corrupt");
    }

    std::string name_;
    bool is_cram_;
    StreamPump pump_;
    hts::BinaryFile input_;
    std::string reference_advice_;
    std::uint64_t records_ = 0;
};

}  // namespace

std::unique_ptr<AlignmentSource> open_sam(LineReader lines) {
    return std::make_unique<SamSource>(std::move(lines));
}

std::unique_ptr<AlignmentSource> open_bam_or_cram(ByteStream bytes) {
    return std::make_unique<BinarySource>(std::move(bytes));
}

}  // namespace chromawalk::io

#endif

#pragma once

#include <cstdint>
#include <string>

namespace chromawalk::io {

/// What a record of SAM, BAM or CRAM says of its read.
struct Alignment {
    /// The bits of the FLAG field (SAM specification, section 1.4).
    enum Flag : std::uint16_t {
        paired = 0x1,
        reverse = 0x10,
        first_mate = 0x40,
        last_mate = 0x80,
        secondary = 0x100,
        supplementary = 0x800
    };

    std::string name;
    std::uint16_t flags = 0;
    std::string bases;        // on the strand that was sequenced; empty for `*`
    std::uint64_t place = 0;  // the line, or the record's number

    /// 1 or 2, or 0 if it is neither mate of a pair.
    [[nodiscard]] unsigned mate() const {
        const unsigned bits = flags & (paired | first_mate | last_mate);
        return bits == (paired | first_mate) ? 1 : bits == (paired | last_mate) ? 2 : 0;
    }
};

/// The primary records of one file: one for each read.
class AlignmentSource {
public:
    AlignmentSource() = default;
    AlignmentSource(const AlignmentSource&) = delete;
    AlignmentSource& operator=(const AlignmentSource&) = delete;
    virtual ~AlignmentSource() = default;

    /// False at the end, and from then on.
    virtual bool read(Alignment& alignment) = 0;

    /// What messages call the file.
    [[nodiscard]] virtual const std::string& name() const = 0;

    /// The file and a record's place in it, as a message starts.
    [[nodiscard]] virtual std::string where(std::uint64_t place) const = 0;
};

}  // namespace chromawalk::io

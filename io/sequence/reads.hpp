#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/sequence/sequence_reader.hpp"

namespace chromawalk::io {

/// Whole reads with their names, or else one piece of a read that is too long to be held.
class Reads {
public:
    /// What a query holds for a read, beside its text and its hits.
    static constexpr std::size_t bytes_per_read = 96;

    [[nodiscard]] std::size_t size() const { return ends_.size() / 2; }
    [[nodiscard]] std::size_t bytes() const { return text_.size() + size() * bytes_per_read; }
    [[nodiscard]] std::string_view name(std::size_t read) const { return field(2 * read); }
    [[nodiscard]] std::string_view letters(std::size_t read) const { return field(2 * read + 1); }
    [[nodiscard]] bool is_piece() const { return offset > 0 || is_cut; }

    void reserve(std::size_t text_bytes) { text_.reserve(text_bytes); }

    /// Adds the reader's current record.
    void add(SequenceReader& reader) {
        text_ += reader.name();
        ends_.push_back(text_.size());
        reader.append_record(text_);
        ends_.push_back(text_.size());
    }

    void add(std::string_view name, std::string_view letters) {
        for (const std::string_view field : {name, letters}) {
            text_ += field;
            ends_.push_back(text_.size());
        }
    }

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& text_& ends_& offset& is_cut;
    }

    std::uint64_t offset = 0;  // of a piece in its read; pieces overlap by k - 1 letters
    bool is_cut = false;       // whether another piece follows

private:
    [[nodiscard]] std::string_view field(std::size_t index) const {
        const std::uint64_t begin = index == 0 ? 0 : ends_[index - 1];
        return {text_.data() + begin, ends_[index] - begin};
    }

    std::string text_;
    std::vector<std::uint64_t> ends_;
};

}  // namespace chromawalk::io

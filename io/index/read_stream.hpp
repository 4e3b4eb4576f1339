#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/sequence/sequence_reader.hpp"

namespace chromawalk::io {

/// Whole reads with their names.
class Reads {
public:
    [[nodiscard]] std::size_t size() const { return ends_.size() / 2; }
    [[nodiscard]] std::size_t bytes() const { return text_.size() + ends_.size() * sizeof(std::uint64_t); }
    [[nodiscard]] std::string_view name(std::size_t read) const { return field(2 * read); }
    [[nodiscard]] std::string_view letters(std::size_t read) const { return field(2 * read + 1); }

    /// Adds the reader's current record.
    void add(SequenceReader& reader);
    void add(std::string_view name, std::string_view letters);

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& text_& ends_;
    }

private:
    [[nodiscard]] std::string_view field(std::size_t index) const {
        const std::uint64_t begin = index == 0 ? 0 : ends_[index - 1];
        return std::string_view(text_).substr(begin, ends_[index] - begin);
    }

    std::string text_;
    std::vector<std::uint64_t> ends_;
};

/// The reads of several files, one file after the other.
class ReadStream {
public:
    /// Throws now if a file is missing.
    explicit ReadStream(std::vector<std::string> paths);

    /// The next reads, about `bytes` of them; none at the end.
    [[nodiscard]] Reads next(std::size_t bytes);

private:
    std::vector<std::string> paths_;
    std::size_t opened_ = 0;
    std::optional<SequenceReader> reader_;
};

}  // namespace chromawalk::io

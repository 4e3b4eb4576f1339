#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/io/sequence_reader.hpp"

namespace chromawalk::io {

/// A file of sequences to index.
struct Input {
    std::string path;
    std::optional<std::string> label;  // nothing: each record's name is its label
};

/// The inputs named by `paths` and by the table `list` (which may be ""), in that order.
/// Throws if a file is missing, or if two would get one label by accident.
[[nodiscard]] std::vector<Input> gather_inputs(const std::vector<std::string>& paths, const std::string& list,
                                               bool label_by_record);

/// Labelled pieces of sequence from one input.
struct SequenceBatch {
    struct Piece {
        std::uint64_t end;   // in `letters`; it starts where the one before ends
        std::uint64_t line;  // of its record's header
        annotation::Label label;
        std::uint32_t copies;  // how often it counts towards --min-count
    };

    std::uint64_t input = 0;
    std::string letters;
    std::vector<Piece> pieces;

    /// Calls `visit(piece, its letters)`.
    template <class Visit>
    void for_each(Visit visit) const {
        std::uint64_t begin = 0;
        for (const Piece& piece : pieces) {
            visit(piece, std::string_view(letters).substr(begin, piece.end - begin));
            begin = piece.end;
        }
    }
};

/// Gives the number for a label's name; `line` orders the labels within one input.
using LabelNumbers = std::function<annotation::Label(std::string_view name, std::uint64_t line)>;

/// Cuts an input into batches. The pieces of a long record overlap, so that each k-mer is in just one.
class InputReader {
public:
    InputReader(const Input& input, unsigned k, LabelNumbers numbers);

    /// Fills an empty batch with about `letters` letters. False once the input has ended; the batch still
    /// counts.
    bool read(SequenceBatch& batch, std::size_t letters);

private:
    [[nodiscard]] bool next_record();

    Input input_;
    unsigned k_;
    LabelNumbers numbers_;
    SequenceReader records_;
    annotation::Label label_ = 0;
    bool in_record_ = false;
    std::string overlap_;
};

}  // namespace chromawalk::io

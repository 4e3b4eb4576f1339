#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/kmer/kmer.hpp"

namespace chromawalk::io {

/// A file of k-mers to index.
struct Input {
    enum class Kind : std::uint8_t { sequences, kmc, index };

    std::string path;
    Kind kind = Kind::sequences;
    std::string label;               // empty: each record's name, or each label of an index
    bool is_mapped = false;          // a label map gave `label`, so it is not asked for the records
    bool is_stream = false;          // it can be read just once, and only by the root
    std::uint64_t bytes = 0;         // a guess for a stream
    std::uint64_t reader_bytes = 0;  // the memory that reading it is known to take
    std::string version;             // changes whenever the file does
    std::uint32_t part = 0;          // of an index, which all workers share
    Range nodes;                     // of that part

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& path& kind& label& is_mapped& is_stream& bytes& reader_bytes& version& part& nodes
            .begin& nodes.end;
    }
};

/// All that a build reads.
struct Inputs {
    std::vector<Input> files;
    std::map<std::string, std::string, std::less<>> label_map;  // by record name
    std::set<std::string, std::less<>> dropped_labels;          // of indexes

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& files& label_map& dropped_labels;
    }
};

/// Labelled pieces of sequence from one input.
struct SequenceBatch {
    struct Piece {
        std::uint64_t end;   // in `letters`; it starts where the one before ends
        std::uint64_t line;  // of its record's header; 0 if the input is no text
        annotation::Label label;
        std::uint32_t copies;  // how often it counts towards --min-count

        template <class Archive>
        void serialize(Archive& archive, unsigned /*version*/) {
            archive& end& line& label& copies;
        }
    };

    std::uint64_t input = 0;
    std::string letters;
    std::vector<Piece> pieces;

    [[nodiscard]] std::size_t bytes() const { return letters.size() + sizeof(Piece) * pieces.size(); }

    /// Calls `visit(piece, its letters)`.
    template <class Visit>
    void for_each(Visit visit) const {
        std::uint64_t begin = 0;
        for (const Piece& piece : pieces) {
            visit(piece, std::string_view(letters).substr(begin, piece.end - begin));
            begin = piece.end;
        }
    }

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& input& letters& pieces;
    }
};

/// Gives the number for a label's name. `line` orders the labels within one input.
using LabelNumbers = std::function<annotation::Label(std::string_view name, std::uint64_t line)>;

/// Cuts an input into batches. Each occurrence of a k-mer is in just one piece.
class InputReader {
public:
    InputReader() = default;
    InputReader(const InputReader&) = delete;
    InputReader& operator=(const InputReader&) = delete;
    virtual ~InputReader() = default;

    /// Fills an empty batch to about `bytes`. False once the input has ended; the batch still counts.
    virtual bool read(SequenceBatch& batch, std::size_t bytes) = 0;
};

/// `inputs` must outlive the reader.
[[nodiscard]] std::unique_ptr<InputReader> open_input(const Inputs& inputs, std::size_t file,
                                                      kmer::KmerSpec spec, LabelNumbers numbers);

}  // namespace chromawalk::io

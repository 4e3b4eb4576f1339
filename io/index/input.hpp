#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/kmer/kmer.hpp"
#include "chromawalk/io/sequence/missing_sequences.hpp"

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

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& path& kind& label& is_mapped& is_stream& bytes& reader_bytes& version;
    }
};

/// All that a build reads.
struct Inputs {
    std::vector<Input> files;
    std::map<std::string, std::string, std::less<>> label_map;  // by record name
    std::set<std::string, std::less<>> dropped_labels;          // of indexes
    std::uint64_t reference_bytes = 0;  // the most memory that the reference of one CRAM file takes
    bool has_header_counts = false;     // a record counts as often as its header says
    bool lists_records = false;         // whether batches name their records

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& files& label_map& dropped_labels& reference_bytes& has_header_counts& lists_records;
    }
};

/// Labelled pieces of sequence from one input.
struct alignas(unshared) SequenceBatch {
    struct Piece {
        std::uint64_t end;     // in `letters`; it starts where the one before ends
        std::uint64_t line;    // as SequenceReader::line(); 0 for KMC
        std::uint32_t label;   // in `labels`
        std::uint32_t copies;  // how often it counts

        template <class Archive>
        void serialize(Archive& archive, unsigned /*version*/) {
            archive& end& line& label& copies;
        }
    };

    struct Label {
        std::string name;
        std::uint64_t line;  // orders the labels of one input

        template <class Archive>
        void serialize(Archive& archive, unsigned /*version*/) {
            archive& name& line;
        }
    };

    struct RecordStart {
        std::string name;
        std::uint64_t piece;

        template <class Archive>
        void serialize(Archive& archive, unsigned /*version*/) {
            archive& name& piece;
        }
    };

    std::uint64_t input = 0;
    std::uint64_t offset = 0;  // of the first letter, among those of all the input's records
    std::string letters;
    std::vector<Piece> pieces;
    std::vector<Label> labels;         // a name may come more than once, and may have no piece
    std::vector<RecordStart> records;  // if the inputs list them
    MissingSequences missing;          // of the whole input, in its last batch; not sent to other ranks

    [[nodiscard]] std::size_t bytes() const {
        return letters.size() + sizeof(Piece) * pieces.size() + 64 * (labels.size() + records.size());
    }

    /// Makes a piece of the letters after the last one, under the last label.
    void end_piece(std::uint64_t line, std::uint32_t copies) {
        pieces.push_back({letters.size(), line, static_cast<std::uint32_t>(labels.size() - 1), copies});
    }

    /// Keeps the memory.
    void clear() {
        letters.clear();
        pieces.clear();
        labels.clear();
        records.clear();
        missing = {};
    }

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
        archive& input& offset& letters& pieces& labels& records;
    }
};

/// Cuts an input into batches, the same way each time. Each occurrence of a k-mer is in just one piece.
class InputReader {
public:
    InputReader() = default;
    InputReader(const InputReader&) = delete;
    InputReader& operator=(const InputReader&) = delete;
    virtual ~InputReader() = default;

    /// Fills an empty batch to about `bytes`. False once the input has ended; the batch still counts.
    virtual bool read(SequenceBatch& batch, std::size_t bytes) = 0;
};

/// For any input but an index. `inputs` must outlive the reader.
[[nodiscard]] std::unique_ptr<InputReader> open_input(const Inputs& inputs, std::size_t file,
                                                      kmer::KmerSpec spec);

}  // namespace chromawalk::io

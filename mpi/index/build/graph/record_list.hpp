#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "chromawalk/mpi/index/build/graph/batches.hpp"

// For coordinates, the batches also list where each record starts.
namespace chromawalk::mpi {

/// A place in the inputs, in 63 bits.
struct InputPlace {
    static constexpr unsigned offset_bits = 40;
    static constexpr std::uint64_t most_inputs = 1U << 23;

    [[nodiscard]] static InputPlace unpacked(std::uint64_t number) {
        return {number >> offset_bits, number & bits::low_mask(offset_bits)};
    }
    [[nodiscard]] std::uint64_t packed() const { return input << offset_bits | offset; }

    std::uint64_t input;
    std::uint64_t offset;  // among the letters of all its records
};

struct ListedRecord {
    std::uint64_t input;
    std::uint64_t offset;
    std::uint64_t line;
    annotation::Label label;
    std::string name;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& input& offset& line& label& name;
    }
};

/// One rank's.
class RecordList {
public:
    RecordList(Job& job, ReaderId reader);

    /// Given the provisional numbers of the batch's labels. Thread-safe.
    void add(const io::SequenceBatch& batch, std::span<const annotation::Label> labels);

    /// Collective. All that was added since the last call.
    void write(SharedFile& file);

private:
    void flush();

    ReaderId reader_;
    std::mutex mutex_;
    std::vector<ListedRecord> waiting_;
    BlockPieces blocks_;
};

/// Collective. The letters of each of the inputs that are no indexes.
[[nodiscard]] std::vector<std::uint64_t> letters_of_inputs(Job& job, const Batches& batches,
                                                           std::size_t inputs);

/// Visits this rank's share of the records, with their final labels.
void for_each_listed_record(Job& job, const Batches& batches,
                            const std::function<void(const ListedRecord& record, unsigned worker)>& visit);

}  // namespace chromawalk::mpi

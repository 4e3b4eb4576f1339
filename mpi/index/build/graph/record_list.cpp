#include "chromawalk/mpi/index/build/graph/record_list.hpp"

#include <algorithm>
#include <utility>

#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {
namespace {

/// The label of an entry that only says how far an input has been read.
constexpr annotation::Label no_record = ~annotation::Label{0};

template <class Visit>
void for_each_block(Job& job, const Batches& batches, Visit visit) {
    const std::vector<BlockFiles::Block> own =
        batches.records.directory(job.cluster.share({0, batches.records.size()}));
    job.workers.for_each(own.size(), [&](std::size_t task, unsigned worker) {
        std::string bytes(4 * own[task].words.size(), '\0');
        batches.records.read(own[task], 0, std::as_writable_bytes(std::span(bytes)));
        visit(own[task].tag, unpack<std::vector<ListedRecord>>(std::move(bytes)), worker);
    });
}

}  // namespace

RecordList::RecordList(Job& job, ReaderId reader) : reader_(reader), blocks_(job, work::batch_records) {}

void RecordList::add(const io::SequenceBatch& batch, std::span<const annotation::Label> labels) {
    constexpr std::size_t block_records = 4096;
    const std::scoped_lock lock(mutex_);
    for (const io::SequenceBatch::RecordStart& record : batch.records) {
        const io::SequenceBatch::Piece& piece = batch.pieces[record.piece];
        const std::uint64_t offset =
            batch.offset + (record.piece == 0 ? 0 : batch.pieces[record.piece - 1].end);
        waiting_.push_back({batch.input, offset, piece.line, labels[piece.label], record.name});
    }
    waiting_.push_back({batch.input, batch.offset + batch.letters.size(), 0, no_record, {}});
    if (waiting_.size() >= block_records) flush();
}

void RecordList::flush() {
    if (waiting_.empty()) return;
    const std::string bytes = pack(std::exchange(waiting_, {}));
    blocks_.add(reader_, std::as_bytes(std::span(bytes)));
}

void RecordList::write(SharedFile& file) {
    flush();
    blocks_.write(file);
}

std::vector<std::uint64_t> letters_of_inputs(Job& job, const Batches& batches, std::size_t inputs) {
    std::vector<std::uint64_t> letters(inputs);
    std::mutex mutex;
    for_each_block(job, batches, [&](ReaderId, const std::vector<ListedRecord>& entries, unsigned) {
        const std::scoped_lock lock(mutex);
        for (const ListedRecord& entry : entries)
            letters[entry.input] = std::max(letters[entry.input], entry.offset);
    });
    job.cluster.max(letters);
    return letters;
}

void for_each_listed_record(Job& job, const Batches& batches,
                            const std::function<void(const ListedRecord& record, unsigned worker)>& visit) {
    for_each_block(job, batches, [&](ReaderId reader, std::vector<ListedRecord> entries, unsigned worker) {
        for (ListedRecord& entry : entries) {
            if (entry.label == no_record) continue;
            entry.label = batches.labels.of_reader.at(reader)[entry.label];
            visit(entry, worker);
        }
    });
}

}  // namespace chromawalk::mpi

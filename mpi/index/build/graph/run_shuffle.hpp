#pragma once

#include <cstring>
#include <span>
#include <vector>

#include "chromawalk/core/compaction/labelled_run.hpp"
#include "chromawalk/mpi/shuffle/shuffle.hpp"

namespace chromawalk::mpi {

/// A Shuffle of labelled runs, each after a `Head` that has its key.
template <Record Head>
class RunShuffle : public Shards {
public:
    struct Entry {
        Head head;
        compaction::LabelledRun run{nullptr};
    };

    RunShuffle(Job& job, const Sharding& sharding) : Shards(job, sharding, {sizeof(Head) + 4, measure}) {}

    void push(unsigned worker, Head head, compaction::LabelledRun run) {
        append(worker, head.key(), std::as_bytes(std::span(&head, 1)), std::as_bytes(run.words()));
    }

    /// Whole records, for entries_of().
    [[nodiscard]] std::vector<std::uint32_t> read(const Slice& slice) const {
        return read_as<std::uint32_t>(slice);
    }

    /// Passes the records of a slice of any size to `visit`, about `bytes` at a time.
    template <class Visit>
    void read_in_parts(const Slice& slice, std::uint64_t bytes, Visit visit) const {
        std::vector<std::uint32_t> words;
        for_each_record(slice.shard, [&](Extent extent, const std::byte* record) {
            if (!slice.keys.contains(extent.key)) return;
            words.resize(words.size() + extent.bytes / 4);
            std::memcpy(&words[words.size() - extent.bytes / 4], record, extent.bytes);
            if (4 * words.size() < bytes) return;
            visit(words);
            words.clear();
        });
        visit(words);
    }

    static void append_record(Head head, compaction::LabelledRun run, std::vector<std::uint32_t>& records) {
        records.resize(records.size() + head_words);
        std::memcpy(&records[records.size() - head_words], &head, sizeof head);
        records.insert(records.end(), run.words().begin(), run.words().end());
    }

    /// For a pass over sorted entries, which finds their runs scattered.
    static void prefetch_ahead(std::span<const Entry> entries, std::size_t index) {
        constexpr std::size_t distance = 16;
        if (index + distance < entries.size()) entries[index + distance].run.prefetch();
    }

    /// They view `records`.
    [[nodiscard]] static std::vector<Entry> entries_of(std::span<const std::uint32_t> records) {
        std::vector<Entry> entries;
        for (; !records.empty(); records = records.subspan(head_words + entries.back().run.words().size()))
            entries.push_back({head_at(records.data()), compaction::LabelledRun(&records[head_words])});
        return entries;
    }

private:
    static_assert(sizeof(Head) % 4 == 0);
    static constexpr std::size_t head_words = sizeof(Head) / 4;

    static Head head_at(const void* bytes) {
        Head head;
        std::memcpy(&head, bytes, sizeof head);
        return head;
    }

    static Extent measure(const std::byte* bytes) {
        std::uint32_t words = 0;
        std::memcpy(&words, bytes + sizeof(Head), sizeof words);
        return {head_at(bytes).key(), 4 * (head_words + words)};
    }
};

}  // namespace chromawalk::mpi

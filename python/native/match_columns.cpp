#include "chromawalk/python/native/match_columns.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <utility>

#include "chromawalk/mpi/index/query/match_records.hpp"

namespace chromawalk::python {
namespace {

using mpi::MatchRecord;
using mpi::ReadRecord;

template <class T>
T take_value(std::string_view& bytes) {
    T value;
    std::memcpy(&value, bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
    return value;
}

}  // namespace

void MatchColumns::add(std::string_view records) {
    constexpr std::size_t least_chunk_bytes = 1U << 16;
    constexpr std::size_t most_chunk_bytes = 1U << 25;
    if (chunks_.empty() ||
        chunks_.back().records.size() + records.size() > chunks_.back().records.capacity()) {
        std::string& fresh = chunks_.emplace_back(Chunk{rows_, {}}).records;
        const std::size_t half_of_all = rows_ * sizeof(MatchRecord) / 2;
        fresh.reserve(std::max(records.size(), std::clamp(half_of_all, least_chunk_bytes, most_chunk_bytes)));
        prefer_huge_pages(fresh.data(), fresh.capacity());
    }
    chunks_.back().records += records;
    while (!records.empty()) {
        const std::uint32_t matches = take_value<ReadRecord>(records).matches;
        records.remove_prefix(matches * MatchRecord::bytes(has_counts_));
        rows_ += matches;
    }
}

void MatchColumns::fill(const Chunk& chunk, std::vector<Array>& columns) const {
    const auto labels = columns[label].values<PyObject*>();
    const auto matched = columns[matched_kmers].values<std::int32_t>();
    std::uint64_t row = chunk.first_row;
    for (std::string_view left = chunk.records; !left.empty();) {
        const auto read = take_value<ReadRecord>(left);
        std::fill_n(&columns[query].values<std::int64_t>()[row], read.matches,
                    static_cast<std::int64_t>(read.number));
        std::fill_n(&columns[total_kmers].values<std::int32_t>()[row], read.matches,
                    static_cast<std::int32_t>(read.valid_kmers));
        for (const std::uint64_t end = row + read.matches; row < end; ++row) {
            const auto match = take_value<MatchRecord>(left);
            labels[row] = labels_[match.label];
            matched[row] = static_cast<std::int32_t>(match.kmers);
            if (!has_counts_) continue;
            for (const Column column : {count_sum, median_count})
                columns[column].values<std::int64_t>()[row] = take_value<std::int64_t>(left);
        }
    }
}

std::vector<Array> MatchColumns::take(const Workers& workers) {
    std::vector<Array> columns(1 + (has_counts_ ? median_count : total_kmers));
    columns[query] = Array::of_size<std::int64_t>(rows_);
    columns[label] = Array::of_size<PyObject*>(rows_);
    for (const Column column : {matched_kmers, total_kmers})
        columns[column] = Array::of_size<std::int32_t>(rows_);
    for (std::size_t column = count_sum; column < columns.size(); ++column)
        columns[column] = Array::of_size<std::int64_t>(rows_);
    workers.for_each(chunks_.size(),
                     [&](std::size_t chunk, unsigned) { fill(std::exchange(chunks_[chunk], {}), columns); });
    return columns;
}

}  // namespace chromawalk::python

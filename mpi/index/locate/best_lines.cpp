#include "chromawalk/mpi/index/locate/best_lines.hpp"

#include <algorithm>
#include <cstring>
#include <string_view>
#include <utility>
#include <vector>

#include "chromawalk/core/narrow.hpp"

namespace chromawalk::mpi {
namespace {

/// As a parcel, its key is its read and its tag its order. Its words are its score, its bytes and its text.
struct ScoredLine {
    std::uint64_t order;
    std::uint32_t score;
    std::string text;
};

void keep_best(std::vector<ScoredLine>& lines, std::uint64_t most) {
    if (lines.size() <= most) return;
    std::ranges::nth_element(lines, lines.begin() + static_cast<std::ptrdiff_t>(most), {},
                             [](const ScoredLine& line) { return std::pair(~line.score, line.order); });
    lines.resize(most);
}

void push_lines(std::uint64_t read, std::span<const ScoredLine> lines, unsigned worker, ParcelShuffle& out) {
    for (const ScoredLine& line : lines) {
        std::vector<std::uint32_t> words{line.score, narrow<std::uint32_t>(line.text.size())};
        words.resize(2 + divide_up(line.text.size(), 4));
        std::memcpy(&words[2], line.text.data(), line.text.size());
        out.push(worker, {read, line.order, words});
    }
}

}  // namespace

void BestLines::write_best(const Parcels& lines, const NumberedReads& reads, io::TextBuffer& text) {
    for (std::size_t next = 0; next < lines.size();) {
        const std::uint64_t read = lines[next].key;
        std::vector<ScoredLine> own;
        for (const Parcel& line : lines.with_key(read))
            own.push_back(
                {line.tag, line.words[0], {reinterpret_cast<const char*>(&line.words[2]), line.words[1]}});
        next += own.size();
        if (own.size() > most_) {
            const std::string_view name = reads.names[read - reads.first];
            const std::scoped_lock lock(mutex_);
            if (cut_reads_++ == 0 || name < least_name_) least_name_ = name;
        }
        keep_best(own, most_);
        std::ranges::sort(own, {}, &ScoredLine::order);
        for (const ScoredLine& line : own) text.append(line.text);
    }
}

void BestLines::write(const Shuffle<RecordMatch>& matches, const Slices& slices,
                      const MatchLines::Context& context, const NumberedReads& reads, OrderedText& output) {
    ParcelShuffle best(job_, Sharding(job_, reads.numbers, matches.total_bytes() / 4));
    slices.consume([&](const Slice& slice, unsigned worker) {
        std::string line;
        io::TextBuffer text([&](std::string_view piece) { line += piece; });
        std::vector<ScoredLine> lines;
        std::uint64_t of_read = 0;
        std::uint64_t order = slice.index << 32;
        const auto pass_on = [&] {
            keep_best(lines, most_ + 1);
            push_lines(of_read, std::exchange(lines, {}), worker, best);
        };
        MatchLines(context, reads, text, [&](std::uint64_t read, std::uint64_t score) {
            if (read != of_read) pass_on();
            of_read = read;
            text.flush();
            lines.push_back({order++, narrow<std::uint32_t>(score), std::exchange(line, {})});
            if (lines.size() / 2 > most_ + 64) keep_best(lines, most_ + 1);
        }).write(matches.read(slice));
        pass_on();
    });
    const Slices by_read(job_, {&best});
    output.write(by_read.size(), [&](std::size_t slice, unsigned, io::TextBuffer& text) {
        write_best(best.read(by_read[slice]), reads, text);
    });
}

void BestLines::warn_of_cut_reads() const {
    const std::uint64_t cut = job_.cluster.sum(cut_reads_);
    if (cut == 0) return;
    const auto rank = static_cast<unsigned>(job_.cluster.min(cut_reads_ > 0 ? job_.cluster.rank() : ~0U));
    job_.log.warn("--max-hits {} left out lines of {}, such as '{}'", most_, io::show_count(cut, "read"),
                  job_.cluster.broadcast(least_name_, rank));
}

}  // namespace chromawalk::mpi

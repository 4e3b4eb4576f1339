#include "chromawalk/mpi/overlap/read_hits.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/io/overlap/fields.hpp"
#include "chromawalk/io/overlap/paf.hpp"
#include "chromawalk/mpi/messages.hpp"

namespace chromawalk::mpi {
namespace {

using namespace overlap;

/// What all ranks must learn from a block.
struct News {
    std::vector<std::string> names;  // of reads that earlier rounds did not have
    std::vector<std::uint32_t> lengths;
    std::vector<std::uint64_t> name_lines;  // Lines count from 0 within the block.
    std::uint64_t lines = 0;                // before the error, if there is one
    std::uint64_t alignments = 0;
    std::string error;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& names& lengths& name_lines& lines& alignments& error;
    }
};

std::string two_lengths(std::string_view name, std::uint32_t first, std::uint32_t second) {
    return fmt::format("'{}' has two lengths, {} and {} (do two reads share this name?)", name, first,
                       second);
}

bool passes(const io::PafRecord& record, const Hit& hit, const HitRules& rules) {
    return std::min(hit.on_query.size(), hit.on_target.size()) >= std::max(rules.min_span, 1U) &&
           record.matches >= rules.min_matches &&
           record.matches >= rules.min_identity * record.block_length &&
           (oriented(hit.query) != hit.target || hit.on_query != hit.on_target);
}

/// Known reads keep their numbers; new ones follow on from there, in the order of `news.names`.
class BlockParser {
public:
    BlockParser(const HitShare& known, News& news) : known_(&known), news_(&news) {}

    std::vector<Hit> parse(std::string_view text, const HitRules& rules) {
        std::vector<Hit> hits;
        const bool plain = io::is_ascii(text);
        std::string recoded;
        try {
            for (; !text.empty(); ++news_->lines) {
                const std::string_view line = io::take_field(text, '\n');
                if (io::is_blank_or_comment(line)) continue;
                if (!plain) recoded = io::as_utf8(line);
                const io::PafRecord record = io::parse_paf(plain ? line : recoded);
                const ReadId query = number(record.query);
                if (!record.mapped) continue;
                ++news_->alignments;
                const Hit hit{query,
                              oriented(number(record.target), record.opposite),
                              {record.query.begin, record.query.end},
                              {record.target.begin, record.target.end}};
                if (passes(record, hit, rules)) hits.push_back(hit);
            }
        } catch (const Error& error) {
            news_->error = error.what();
        }
        hits.shrink_to_fit();
        return hits;
    }

private:
    ReadId number(const io::PafRecord::Side& side) {
        const ReadId known = known_->names.size();
        ReadId read = known_->names.find(side.name);
        if (read == graph::Names::absent) read = known + new_names_.insert(side.name);
        if (read == known + news_->names.size()) {
            news_->names.emplace_back(side.name);
            news_->lengths.push_back(side.length);
            news_->name_lines.push_back(news_->lines);
        }
        const std::uint32_t length = read < known ? known_->lengths[read] : news_->lengths[read - known];
        if (length != side.length) throw Error(Status::failed, two_lengths(side.name, length, side.length));
        return read;
    }

    const HitShare* known_;
    News* news_;
    graph::Names new_names_;
};

class HitReader {
public:
    HitReader(Job& job, OpenText& text) : job_(&job), text_(&text) {
        name_ = job.cluster.broadcast(text.lines ? text.lines->name() : "");
        line_ = job.cluster.max(text.lines ? text.lines->line() : 0);
    }

    /// Collective. One block for each thread of each rank.
    void read_round(const HitRules& rules, std::size_t block_bytes) {
        Cluster& cluster = job_->cluster;
        std::vector<std::string> blocks(job_->workers.count());
        for (std::string& block : blocks) block = deal(block_bytes);

        const std::size_t first = share_.blocks.size();
        const ReadId known = share_.names.size();
        share_.blocks.resize(first + blocks.size());
        std::vector<News> own(blocks.size());
        job_->workers.for_each(blocks.size(), [&](std::size_t i, unsigned) {
            share_.blocks[first + i] = BlockParser(share_, own[i]).parse(blocks[i], rules);
        });

        for (std::size_t i = 0; i < blocks.size(); ++i) {
            const std::vector<std::string> all =
                cluster.all_to_all(std::vector(cluster.size(), pack(own[i])));
            for (unsigned rank = 0; rank < cluster.size(); ++rank) {
                const std::vector<ReadId> numbers = learn(unpack<News>(all[rank]));
                if (rank == cluster.rank()) renumber(share_.blocks[first + i], known, numbers);
            }
        }
        job_->progress(line_, 0);
    }

    [[nodiscard]] HitShare take() { return std::move(share_); }

private:
    std::string deal(std::size_t block_bytes) {
        std::vector<std::string> outgoing(job_->cluster.size());
        for (std::string& block : outgoing) {
            if (text_->line) block.reserve(block_bytes + block_bytes / 8);
            for (; text_->line && block.size() < block_bytes; text_->line = text_->lines->next_line()) {
                block.append(*text_->line) += '\n';
            }
        }
        return std::move(job_->cluster.all_to_all(std::move(outgoing)).front());
    }

    /// Takes blocks in the order of the file, and returns the final numbers of their new reads.
    std::vector<ReadId> learn(const News& news) {
        std::vector<ReadId> numbers(news.names.size());
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            numbers[i] = share_.names.insert(news.names[i]);
            if (numbers[i] == share_.lengths.size()) share_.lengths.push_back(news.lengths[i]);
            if (const std::uint32_t length = share_.lengths[numbers[i]]; length != news.lengths[i]) {
                throw Error("{}:{}: {}", name_, line_ + news.name_lines[i],
                            two_lengths(news.names[i], length, news.lengths[i]));
            }
        }
        line_ += news.lines;
        if (!news.error.empty()) throw Error("{}:{}: {}", name_, line_, news.error);
        share_.alignments += news.alignments;
        return numbers;
    }

    static void renumber(std::vector<Hit>& hits, ReadId known, const std::vector<ReadId>& numbers) {
        const auto number = [&](ReadId read) { return read < known ? read : numbers[read - known]; };
        for (Hit& hit : hits) {
            hit.query = number(hit.query);
            hit.target = oriented(number(read_of(hit.target)), is_reverse(hit.target));
        }
    }

    Job* job_;
    OpenText* text_;
    std::string name_;
    std::uint64_t line_ = 0;  // the first of the next block
    HitShare share_;
};

}  // namespace

HitShare read_hits(Job& job, OpenText& text, const HitRules& rules, std::size_t block_bytes) {
    HitReader reader(job, text);
    while (job.cluster.max(text.line ? 1 : 0) != 0) reader.read_round(rules, block_bytes);
    return reader.take();
}

}  // namespace chromawalk::mpi

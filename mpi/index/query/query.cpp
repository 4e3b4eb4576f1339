#include "chromawalk/mpi/index/query/query.hpp"

#include <algorithm>
#include <future>
#include <iterator>
#include <utility>

#include <fmt/compile.h>

#include "chromawalk/core/index/fraction.hpp"
#include "chromawalk/core/index/label_counter.hpp"
#include "chromawalk/core/index/read_batch.hpp"
#include "chromawalk/core/kmer/locator.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/index/read_stream.hpp"
#include "chromawalk/io/table/tsv.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"
#include "chromawalk/mpi/store/ordered_text.hpp"

namespace chromawalk::mpi {
namespace {

/// Turns reads into lines of the answer.
class Answerer {
public:
    Answerer(Job& job, const index::Index& index, const QueryOptions& options)
        : job_(job),
          index_(index),
          options_(options),
          fraction_(options.min_fraction),
          locators_(job.workers.count(), kmer::Locator(index.graph)) {
        for (unsigned i = 0; i < job.workers.count(); ++i)
            workers_.push_back({index::LabelCounter(index.labels->label_count()), {}});
        for (const std::string& name : index.names) fields_.push_back(io::tsv_field(name));
    }

    void answer(const io::Reads& reads, Pieces& lines) {
        std::vector<std::string_view> letters(reads.size());
        for (std::size_t read = 0; read < reads.size(); ++read) letters[read] = reads.letters(read);
        const index::ReadBatch batch(index_, letters, job_.workers, locators_.data());

        const std::size_t tasks = std::min<std::size_t>(reads.size(), 32 * std::size_t{job_.workers.count()});
        job_.workers.for_each(tasks, [&](std::size_t task, unsigned worker) {
            constexpr std::size_t most_text = 1U << 18;
            const Range own = Range{0, reads.size()}.part(task, tasks);
            fmt::memory_buffer text;
            for (std::size_t read = own.begin; read < own.end; ++read) {
                answer_read(batch, read, reads.name(read), workers_[worker], text);
                if (text.size() < most_text && read + 1 < own.end) continue;
                lines.add_text(task, {text.data(), text.size()});
                text.clear();
            }
        });
    }

private:
    struct alignas(64) Worker {
        index::LabelCounter counter;
        std::vector<index::LabelCounter::Term> terms;
    };

    void answer_read(const index::ReadBatch& batch, std::size_t read, std::string_view name, Worker& own,
                     fmt::memory_buffer& text) const {
        own.terms.clear();
        for (const index::ReadBatch::Run& run : batch.runs(read))
            own.terms.push_back({batch.labels(run), run.kmers});
        const std::uint64_t total = batch.total_kmers(read);
        const auto matches = own.counter.count(own.terms, std::max<std::uint64_t>(fraction_.of(total), 1));
        if (matches.empty()) return;

        const std::string start = io::tsv_field(name) + '\t';
        fmt::memory_buffer counts;  // which many labels have in common
        std::uint64_t counted = 0;
        for (const index::Match match :
             matches.first(std::min(matches.size(), options_.top.value_or(matches.size())))) {
            if (std::exchange(counted, match.kmers) != match.kmers) {
                counts.clear();
                fmt::format_to(fmt::appender(counts), FMT_COMPILE("\t{}\t{}"), match.kmers, total);
            }
            const std::string& label = fields_[match.label];
            const std::size_t size = start.size() + label.size() + counts.size();
            text.resize(text.size() + size);
            std::ranges::copy(counts,
                              std::ranges::copy(label, std::ranges::copy(start, text.end() - size).out).out);
            if (options_.runs) append_runs(batch.stretches(read, match.label), text);
            text.push_back('\n');
        }
    }

    /// As the first and last base of each stretch of k-mers, counted from 1.
    void append_runs(const std::vector<Range>& stretches, fmt::memory_buffer& text) const {
        char separator = '\t';
        for (const Range kmers : stretches) {
            fmt::format_to(fmt::appender(text), FMT_COMPILE("{}{}..{}"), std::exchange(separator, ','),
                           kmers.begin + 1, kmers.end + index_.graph.paths.spec().k - 1);
        }
    }

    Job& job_;
    const index::Index& index_;
    const QueryOptions& options_;
    index::Fraction fraction_;
    std::vector<kmer::Locator> locators_;
    std::vector<std::string> fields_;
    std::vector<Worker> workers_;
};

/// Collective. Each rank gets a consecutive part of the root's reads, with an equal share of the letters.
io::Reads deal(Cluster& cluster, io::Reads all) {
    if (cluster.size() == 1) return all;
    std::vector<std::string> outgoing(cluster.size());
    for (std::size_t rank = 0, read = 0, dealt = 0; cluster.is_root() && rank < cluster.size(); ++rank) {
        io::Reads part;
        const std::uint64_t end = Range{0, all.bytes()}.part(rank, cluster.size()).end;
        for (; dealt + part.bytes() < end; ++read) part.add(all.name(read), all.letters(read));
        dealt += part.bytes();
        outgoing[rank] = pack(part);
    }
    return unpack<io::Reads>(std::move(cluster.all_to_all(std::move(outgoing)).front()));
}

}  // namespace

void query_index(Job& job, const QueryOptions& options) {
    Cluster& cluster = job.cluster;
    const io::IndexFile file(options.index);
    io::ReadStream stream(cluster.is_root() ? options.reads : std::vector<std::string>());
    OrderedText output(
        job, options.output,
        fmt::format("query\tlabel\tmatched_kmers\ttotal_kmers{}\n", options.runs ? "\truns" : ""));
    const index::Index index = file.load(job.workers);
    job.log.info("opened {} in {:.2f} s", options.index, job.log.seconds());
    Answerer answerer(job, index, options);

    // Large batches share more of their decoding, but their answers must wait in memory.
    const std::uint64_t most_bytes =
        std::uint64_t{cluster.size()} * (4U << 20) * std::clamp(job.workers.count(), 2U, 8U);
    const std::uint64_t most_output = 16 * most_bytes;
    std::uint64_t bytes = most_bytes / 16;
    std::uint64_t read_count = 0;
    for (io::Reads reads = stream.next(bytes); cluster.max(reads.size()) > 0;) {
        const std::uint64_t batch_bytes = reads.bytes();
        read_count += reads.size();
        std::future<io::Reads> next =
            std::async(std::launch::async, [&stream, bytes] { return stream.next(bytes); });
        Pieces lines(job);
        file.store().with_context([&] { answerer.answer(deal(cluster, std::move(reads)), lines); });
        const std::uint64_t growth = cluster.sum(lines.bits() / 8) / (batch_bytes + 1) + 1;
        output.append(lines);
        bytes = std::clamp(most_output / growth, most_bytes / 256, most_bytes);
        job.log.progress("reads", read_count, 0);
        reads = next.get();
    }
    output.commit();
    job.log.info("answered {}", io::show_count(read_count, "read"));
}

}  // namespace chromawalk::mpi

#include "chromawalk/mpi/index/build/graph/batches.hpp"

#include <atomic>
#include <deque>
#include <mutex>
#include <shared_mutex>

#include "chromawalk/core/intervals/interval_list.hpp"
#include "chromawalk/core/intervals/matcher.hpp"
#include "chromawalk/mpi/index/build/graph/record_list.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/index/input_feed.hpp"
#include "chromawalk/mpi/store/steps.hpp"

namespace chromawalk::mpi {
namespace {

/// Each task of the sweep reads a part of every list of its batch.
constexpr std::uint64_t most_lists = 512;

/// Makes the batches of one rank.
class BatchWriter {
public:
    BatchWriter(Job& job, const io::Inputs& inputs, const GraphOptions& options, ReaderId reader)
        : job_(job),
          inputs_(inputs),
          list_intervals_(options.limits.list_intervals),
          tag_(reader << Batches::serial_bits),
          text_(options.limits.text_bytes,
                job.workers.count() *
                    intervals::Matcher::most_growth(options.spec.k, 2 * InputFeed::batch_bytes)),
          registry_(job.memory),
          texts_(job, work::batch_texts),
          lists_(job, work::batch_lists),
          names_(job, work::batch_names),
          records_(job, reader) {
        const intervals::Matcher::Detail detail{
            options.keeps_all_copies ? ~std::uint32_t{0} : options.min_count, inputs.lists_records};
        for (unsigned worker = 0; worker < job.workers.count(); ++worker)
            matchers_.emplace_back(options.spec, detail, text_);
    }

    void take(const io::SequenceBatch& sequences, unsigned worker) {
        const std::vector<annotation::Label> labels = registry_.provisional(sequences);
        if (inputs_.lists_records) list_records(sequences, labels);
        std::shared_lock lock(mutex_);
        while (is_full() || text_.is_crowded()) {
            lock.unlock();
            make_room();
            lock.lock();
        }
        intervals::Matcher& matcher = matchers_[worker];
        matcher.assign(sequences.letters, InputPlace{sequences.input, sequences.offset}.packed());
        Range letters;
        for (const io::SequenceBatch::Piece& piece : sequences.pieces) {
            letters = {letters.end, piece.end};
            matcher.add_sequence(letters, labels[piece.label], piece.copies);
        }
        matcher.match();
        if (matcher.intervals().size() >= list_intervals_) flush_list(matcher);
    }

    /// Collective. All that was taken since the last call; the batch goes on.
    void write(SharedFile& file) {
        job_.workers.for_each(matchers_.size(),
                              [&](std::size_t task, unsigned) { flush_list(matchers_[task]); });
        flush_text();
        registry_.flush(Batches::reader_of(tag_), names_);
        for (BlockPieces* blocks : {&texts_, &lists_, &names_}) blocks->write(file);
        records_.write(file);
    }

private:
    [[nodiscard]] bool is_full() const { return intervals_ >= most_lists * list_intervals_; }

    void list_records(const io::SequenceBatch& sequences, std::span<const annotation::Label> labels) {
        if ((sequences.offset + sequences.letters.size()) >> InputPlace::offset_bits != 0) {
            throw Error("{}: --coordinates takes files of under 2^{} letters (split it)",
                        inputs_.files[sequences.input].path, InputPlace::offset_bits);
        }
        records_.add(sequences, labels);
    }

    void make_room() {
        const std::scoped_lock lock(mutex_);
        if (!is_full() && (!text_.is_crowded() || text_.grow())) return;
        for (intervals::Matcher& matcher : matchers_) flush_list(matcher);
        flush_text();
        text_.clear();
        intervals_ = 0;
        ++tag_;
    }

    void flush_list(intervals::Matcher& matcher) {
        if (matcher.intervals().empty()) return;
        const std::vector<std::uint32_t> words =
            intervals::encode_list(matcher.intervals(), matcher.origins());
        lists_.add(tag_, std::as_bytes(std::span(words)));
        intervals_ += matcher.intervals().size();
        matcher.intervals().clear();
        matcher.origins().clear();
    }

    void flush_text() {
        const std::span<const std::uint64_t> chunks = text_.take_new_chunks();
        if (!chunks.empty()) texts_.add(tag_, std::as_bytes(chunks));
        for (intervals::Matcher& matcher : matchers_) matcher.leave_chunk();
    }

    Job& job_;
    const io::Inputs& inputs_;
    std::uint64_t list_intervals_;
    std::uint64_t tag_;
    std::shared_mutex mutex_;  // held alone to grow or clear the text
    intervals::SharedText text_;
    std::deque<intervals::Matcher> matchers_;
    std::atomic<std::uint64_t> intervals_ = 0;  // in the lists of this batch
    LabelRegistry registry_;
    BlockPieces texts_;
    BlockPieces lists_;
    BlockPieces names_;
    RecordList records_;
};

void match_in_steps(Job& job, Steps& steps, const io::Inputs& inputs, const GraphOptions& options) {
    constexpr unsigned rank_bits = 20;
    BatchWriter writer(job, inputs, options, steps.files().size() << rank_bits | job.cluster.rank());
    InputFeed feed(job, inputs, options.spec,
                   steps.files().empty() ? InputFeed::Progress()
                                         : steps.files().back().read<std::uint64_t>(work::progress));
    while (!steps.is_complete()) {
        steps.start();
        const bool ended =
            feed.run(std::bind_front(&BatchWriter::take, &writer), [&] { return steps.is_due(); });
        steps.commit(ended, [&](SharedFile& file) {
            writer.write(file);
            Pieces progress(job);
            if (const InputFeed::Progress all = feed.progress(); job.cluster.is_root()) progress.add(0, all);
            file.add(work::progress, progress);
        });
    }
}

}  // namespace

Batches match_inputs(Job& job, WorkDir& work, const io::Inputs& inputs, const GraphOptions& options) {
    Steps steps(job, work, work::batch_steps, options.limits.step_seconds);
    job.stage(work::batch_steps, [&] {
        if (steps.is_complete()) return false;
        match_in_steps(job, steps, inputs, options);
        return true;
    });
    return {{steps.files(), work::batch_texts},
            {steps.files(), work::batch_lists},
            {steps.files(), work::batch_records},
            LabelRegistry::resolve(job, inputs, {steps.files(), work::batch_names}),
            inputs.lists_records};
}

}  // namespace chromawalk::mpi

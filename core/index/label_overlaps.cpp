#include "chromawalk/core/index/label_overlaps.hpp"

#include <algorithm>
#include <limits>

#include "chromawalk/core/index/row_cursor.hpp"
#include "chromawalk/core/narrow.hpp"

namespace chromawalk::index {

using annotation::Label;

/// Writes the paths of some nodes as parts of a bounded size. Where a part ends, its last path is cut.
class LabelOverlaps::PartWriter {
public:
    explicit PartWriter(LabelOverlaps& owner)
        : owner_(owner), kmers_(owner.kmers_.size()), ranges_(owner.block_count()) {}

    [[nodiscard]] static std::size_t most_words(std::size_t labels) { return (1U << 18) + 8 * labels; }

    void add(const Index& index, Range nodes) {
        kmer::PathCursor paths(index.graph);
        RowCursor row(index, nodes);
        std::uint64_t end = 0;
        while (row.next()) {
            if (row.labels().empty()) continue;
            const std::uint64_t position = paths.position_of(row.nodes().begin);
            if (position == end && !starts_.empty() && steps_.size() < most_words(kmers_.size())) {
                add_step(row.changes(), row.labels());
            } else {
                end_path();
                row.labels().view().for_each([&](Label label) { starts_.push_back(label); });
                add_step(starts_, row.labels());
            }
            pending_ = narrow<std::uint32_t>(row.nodes().size());
            end = position + pending_;
        }
        end_path();
        end_part();
        const std::scoped_lock lock(owner_.mutex_);
        std::ranges::transform(owner_.kmers_, kmers_, owner_.kmers_.begin(), std::plus{});
    }

private:
    void add_step(std::span<const Label> changes, const annotation::MutableLabelSet& after) {
        passed_ += pending_;
        steps_.insert(steps_.end(), {std::exchange(pending_, 0), static_cast<std::uint32_t>(changes.size())});
        for (const Label label : changes) {
            const bool comes = after.contains(label);
            steps_.push_back(2 * label + (comes ? 1 : 0));
            kmers_[label] += comes ? -passed_ : passed_;
            present_.flip(label);
            if (std::vector<std::uint32_t>& own = ranges_[label / block_labels]; own.size() % 2 == 0) {
                // It goes on the block's last range, or starts one.
                !own.empty() && own.back() == path_begin_ ? own.pop_back() : own.push_back(path_begin_);
                open_blocks_.push_back(label / block_labels);
            }
        }
    }

    void end_path() {
        starts_.clear();
        present_.view().for_each([&](Label label) { starts_.push_back(label); });
        if (!starts_.empty()) add_step(starts_, none_);
        starts_.clear();
        path_begin_ = narrow<std::uint32_t>(steps_.size());
        for (; !open_blocks_.empty(); open_blocks_.pop_back())
            ranges_[open_blocks_.back()].push_back(path_begin_);
        if (steps_.size() >= most_words(kmers_.size())) end_part();
    }

    void end_part() {
        if (steps_.empty()) return;
        const std::scoped_lock lock(owner_.mutex_);
        Part part{owner_.store(steps_), owner_.words_, 0};
        std::vector<std::uint32_t> bounds{0};
        for (std::vector<std::uint32_t>& own : ranges_) {
            bounds.push_back(narrow<std::uint32_t>(owner_.store(own) + own.size() - part.ranges));
            own = std::vector<std::uint32_t>();
        }
        part.bounds = owner_.store(bounds);
        owner_.parts_.push_back(part);
        steps_.clear();
        path_begin_ = 0;
    }

    LabelOverlaps& owner_;
    std::vector<std::uint64_t> kmers_;
    std::vector<std::vector<std::uint32_t>> ranges_;  // by block; that of an open one lacks its end
    annotation::MutableLabelSet present_{static_cast<Label>(kmers_.size())};
    annotation::MutableLabelSet none_{static_cast<Label>(kmers_.size())};
    std::vector<Label> starts_;  // the first labels of the open path
    std::vector<std::uint32_t> open_blocks_;
    std::vector<std::uint32_t> steps_;
    std::uint32_t path_begin_ = 0;
    std::uint32_t pending_ = 0;  // k-mers since the last step
    std::uint64_t passed_ = 0;
};

LabelOverlaps::LabelOverlaps(const Index& index, const Workers& workers, Storage storage)
    : storage_(std::move(storage)), kmers_(index.labels.label_count()) {
    const std::uint64_t tasks =
        std::max<std::uint64_t>(8 * std::uint64_t{workers.count()}, index.node_count() >> 24);
    workers.for_each(tasks, [&](std::size_t task, unsigned) {
        PartWriter(*this).add(index, Range{0, index.node_count()}.part(task, tasks));
    });
    most_kmers_ = *std::ranges::max_element(kmers_);
}

std::uint64_t LabelOverlaps::bytes_for(Label labels, std::uint64_t kmers) {
    const std::uint64_t count_bytes = kmers <= std::numeric_limits<std::uint32_t>::max() ? 4 : 8;
    return (count_bytes * block_labels + 16) * labels + 8 * PartWriter::most_words(labels);
}

std::uint64_t LabelOverlaps::store(std::span<const std::uint32_t> words) {
    storage_.append(std::as_bytes(words));
    return std::exchange(words_, words_ + words.size());
}

void LabelOverlaps::load(std::uint64_t first, std::size_t count, std::vector<std::uint32_t>& words) const {
    words.resize(count);
    storage_.read(sizeof(std::uint32_t) * first, std::as_writable_bytes(std::span(words)));
}

LabelOverlaps::Counts LabelOverlaps::count(std::size_t block) const {
    // Sums may wrap around on the way, as long as the results fit.
    Counts counts;
    if (most_kmers_ <= std::numeric_limits<std::uint32_t>::max()) {
        sweep<std::uint32_t>(block, counts);
    } else {
        sweep<std::uint64_t>(block, counts);
    }
    return counts;
}

template <class Count>
void LabelOverlaps::sweep(std::size_t block, Counts& counts) const {
    using Lanes = Counts::Lanes<Count>;
    constexpr std::uint32_t unseen = ~std::uint32_t{0};
    std::vector<std::uint32_t>& slots = counts.slots_;
    slots.assign(kmers_.size(), unseen);
    std::vector<Lanes>& shared = counts.sums_.emplace<std::vector<Lanes>>();
    shared.reserve(kmers_.size());
    Lanes present{};  // all ones for the block's labels that the current row has
    Lanes passed{};

    const auto take_steps = [&](std::span<const std::uint32_t> steps) {
        for (; !steps.empty(); steps = steps.subspan(2 + steps[1])) {
            const Count kmers = steps[0];
            for (Label lane = 0; lane < block_labels; ++lane) passed[lane] += present[lane] & kmers;
            for (const std::uint32_t change : steps.subspan(2, steps[1])) {
                const Label label = change / 2;
                const Count comes = -Count{change % 2};
                if (label / block_labels == block) present[label % block_labels] = comes;
                if (slots[label] == unseen) {
                    slots[label] = narrow<std::uint32_t>(shared.size());
                    shared.emplace_back();
                }
                Lanes& sums = shared[slots[label]];
                for (Label lane = 0; lane < block_labels; ++lane)
                    sums[lane] += (passed[lane] ^ comes) - comes;
            }
        }
    };
    std::vector<std::uint32_t> bounds;
    std::vector<std::uint32_t> ranges;
    std::vector<std::uint32_t> steps;
    for (const Part& part : parts_) {
        load(part.bounds + block, 2, bounds);
        load(part.ranges + bounds[0], bounds[1] - bounds[0], ranges);
        for (std::size_t at = 0; at < ranges.size(); at += 2) {
            load(part.steps + ranges[at], ranges[at + 1] - ranges[at], steps);
            take_steps(steps);
        }
    }
    for (Label label = 0; label < slots.size(); ++label) {
        if (slots[label] != unseen) counts.others_.push_back(label);
    }
}

std::array<std::uint64_t, LabelOverlaps::block_labels> LabelOverlaps::Counts::of(Label other) const {
    std::array<std::uint64_t, block_labels> wide;
    std::visit([&](const auto& sums) { std::ranges::copy(sums[slots_[other]], wide.begin()); }, sums_);
    return wide;
}

std::uint64_t LabelOverlaps::Counts::of(Label other, Label lane) const {
    return std::visit([&](const auto& sums) -> std::uint64_t { return sums[slots_[other]][lane]; }, sums_);
}

}  // namespace chromawalk::index

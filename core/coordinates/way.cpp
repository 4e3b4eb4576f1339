#include "chromawalk/core/coordinates/way.hpp"

#include <algorithm>

namespace chromawalk::coordinates {
namespace {

// After a variant, a way returns to the path that it left, on the same diagonal or near it.
constexpr std::size_t most_steps_back = 8;
constexpr unsigned length_order = 6;

kmer::NodeId first_node_of(const Step& step) {
    return step.is_reverse != 0 ? step.nodes().end - 1 : step.nodes().begin;
}

/// The node that a step would have at `position` if it went on. It may wrap around.
kmer::NodeId node_on_diagonal(const Step& step, std::uint64_t position) {
    const std::uint64_t distance = position - step.position;
    return first_node_of(step) + (step.is_reverse != 0 ? -distance : distance);
}

/// 0, -1, 1, -2 and so on become 0, 1, 2, 3.
std::uint64_t zigzag(std::uint64_t difference) {
    return difference << 1 ^ -(difference >> 63);
}

std::uint64_t from_zigzag(std::uint64_t number) {
    return number >> 1 ^ -(number & 1);
}

struct Reference {
    std::size_t back;  // 0 for none
    std::uint64_t deviation;
};

/// The earlier step that gives the shortest code for the last of `steps`, if that has under `most_bits`.
Reference best_reference(std::span<const Step> steps, unsigned most_bits) {
    const Step& step = steps.back();
    Reference best{};
    for (std::size_t back = 1; back < std::min(steps.size(), most_steps_back + 1); ++back) {
        const Step& earlier = steps[steps.size() - 1 - back];
        const std::uint64_t deviation =
            zigzag(first_node_of(step) - node_on_diagonal(earlier, step.position));
        const unsigned cost = bits::golomb_bits(back, 0) + bits::golomb_bits(deviation, 0);
        if (cost >= most_bits || earlier.is_reverse != step.is_reverse) continue;
        best = {back, deviation};
        most_bits = cost;
        if (deviation == 0) break;
    }
    return best;
}

}  // namespace

std::span<Step> join(std::span<Step> steps) {
    std::size_t kept = 0;
    for (const Step step : steps) {
        Step* const last = kept > 0 ? &steps[kept - 1] : nullptr;
        if (last != nullptr && last->positions().end == step.position &&
            last->is_reverse == step.is_reverse &&
            node_on_diagonal(*last, step.position) == first_node_of(step)) {
            const std::uint64_t lowest = std::min(last->nodes().begin, step.nodes().begin);
            *last = Step::of(last->position, {lowest, lowest + last->kmers + step.kmers}, step.strand());
        } else {
            steps[kept++] = step;
        }
    }
    return steps.first(kept);
}

void WayCode::append(std::uint64_t block, std::span<const Step> steps, bits::BitString& out) const {
    const unsigned node_width = bits::width_below(nodes);
    std::uint64_t end = block * block_positions;
    for (std::size_t index = 0; index < steps.size(); ++index) {
        const Step& step = steps[index];
        bits::append_golomb(out, step.position - end);
        const Reference reference = best_reference(steps.first(index + 1), node_width + 2);
        bits::append_golomb(out, reference.back);
        if (reference.back > 0) {
            bits::append_golomb(out, reference.deviation);
        } else {
            out.append(2 * first_node_of(step) + step.is_reverse, node_width + 1);
        }
        out.append_bit(step.kmers == k);  // as after a substitution
        if (step.kmers != k) bits::append_golomb(out, step.kmers - 1, length_order);
        end = step.positions().end;
    }
}

void WayCode::read(std::uint64_t block, bits::CodeReader code, std::vector<Step>& steps) const {
    const unsigned node_width = bits::width_below(nodes);
    steps.clear();
    for (std::uint64_t end = block * block_positions; !code.at_end();) {
        const std::uint64_t position = end + code.read_golomb();
        const std::uint64_t back = code.read_golomb();
        if (back > steps.size()) throw Inconsistent("a step of a record refers to none before it");
        bool is_reverse = false;
        kmer::NodeId first = 0;
        if (back > 0) {
            const Step& earlier = steps[steps.size() - back];
            is_reverse = earlier.is_reverse != 0;
            first = node_on_diagonal(earlier, position) + from_zigzag(code.read_golomb());
        } else {
            is_reverse = code.read(1) != 0;
            first = code.read(node_width);
        }
        const std::uint64_t kmers = code.read(1) != 0 ? k : code.read_golomb(length_order) + 1;
        const kmer::NodeId lowest = is_reverse ? first - (kmers - 1) : first;
        end = position + kmers;
        if (end > (block + 1) * block_positions || lowest >= nodes || kmers > nodes - lowest)
            throw Inconsistent("a step of a record leaves its block or the graph");
        steps.push_back(Step::of(position, {lowest, lowest + kmers},
                                 is_reverse ? kmer::Strand::reverse : kmer::Strand::forward));
    }
}

}  // namespace chromawalk::coordinates

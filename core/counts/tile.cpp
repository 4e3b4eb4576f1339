#include "chromawalk/core/counts/tile.hpp"

#include <bit>

namespace chromawalk::counts {
namespace {

constexpr unsigned first_count_order = 3;
constexpr unsigned most_order = 32;

/// The best order of a Golomb code is the numbers' mean width, or one less.
unsigned best_order(std::span<const std::uint64_t> numbers) {
    std::uint64_t widths = 0;
    for (const std::uint64_t number : numbers) widths += std::bit_width(number);
    const auto order = static_cast<unsigned>(widths / numbers.size());
    if (order == 0) return 0;
    std::int64_t saved = 0;
    for (const std::uint64_t number : numbers)
        saved += std::int64_t{bits::golomb_bits(number, order)} - bits::golomb_bits(number, order - 1);
    return saved >= 0 ? order - 1 : order;
}

unsigned read_order(bits::CodeReader& code) {
    return static_cast<unsigned>(std::min<std::uint64_t>(code.read_golomb(), most_order));
}

}  // namespace

// Each step is as long as one value can stand for all its counts, which gives the fewest steps. Of those
// values it takes the nearest to their mean, so that sums stay close.
std::uint64_t TileEncoder::find_steps(std::span<const Span> spans, Tolerance tolerance) {
    steps_.clear();
    std::uint64_t stored = 0;
    for (auto span = spans.begin(); span != spans.end();) {
        const unsigned begin = steps_.empty() ? 0 : span->begin;
        Count least = 1;
        Count most = most_count;
        std::uint64_t sum = 0;
        std::uint64_t nodes = 0;
        do {
            least = std::max(least, tolerance.least_for(span->count));
            most = std::min(most, tolerance.most_for(span->count));
            sum += std::uint64_t{span->count} * (span->end - span->begin);
            nodes += span->end - span->begin;
        } while (++span != spans.end() && tolerance.least_for(span->count) <= most &&
                 tolerance.most_for(span->count) >= least);
        const Count count =
            least == most ? least : std::clamp(static_cast<Count>((sum + nodes / 2) / nodes), least, most);
        if (steps_.empty() || steps_.back().count != count) steps_.push_back({begin, count});
        stored += count * nodes;
    }
    return stored;
}

void TileEncoder::append_steps() {
    bits::append_golomb(codes_, steps_.front().count - 1, first_count_order);
    if (steps_.size() == 1) return;
    gaps_.clear();
    differences_.clear();
    for (std::size_t i = 1; i < steps_.size(); ++i) {
        const auto [low, high] = std::minmax(steps_[i - 1].count, steps_[i].count);
        gaps_.push_back(steps_[i].begin - steps_[i - 1].begin - 1);
        differences_.push_back(high - low - 1);
    }
    const unsigned gap_order = best_order(gaps_);
    const unsigned difference_order = best_order(differences_);
    bits::append_golomb(codes_, gap_order);
    bits::append_golomb(codes_, difference_order);
    for (std::size_t i = 0; i < gaps_.size(); ++i) {
        bits::append_golomb(codes_, gaps_[i], gap_order);
        codes_.append_bit(steps_[i + 1].count < steps_[i].count);
        bits::append_golomb(codes_, differences_[i], difference_order);
    }
}

std::uint64_t TileEncoder::add(std::span<const Span> spans, Tolerance tolerance) {
    const std::uint64_t stored = find_steps(spans, tolerance);
    if (steps_.empty() || (steps_.size() == 1 && steps_.front().count == 1)) return stored;
    append_steps();
    entries_.push_back({spans.front().label, codes_.size()});
    return stored;
}

void TileEncoder::finish(bits::BitString& out) {
    if (entries_.empty()) return;
    const unsigned end_width = bits::width_below(codes_.size() + 1);
    bits::append_golomb(out, entries_.size() - 1);
    out.append(end_width, 6);
    for (const Entry& entry : entries_) {
        out.append(entry.label, label_width_);
        out.append(entry.end, end_width);
    }
    out.append(codes_);
    entries_.clear();
    codes_.clear();
}

StepReader::StepReader(bits::CodeReader code) : code_(code) {
    if (!code_.at_end()) count_ = code_.read_golomb(first_count_order) + 1;
    if (!code_.at_end()) {
        gap_order_ = read_order(code_);
        difference_order_ = read_order(code_);
    }
    find_end();
}

void StepReader::find_end() {
    end_ = code_.at_end() ? tile_nodes : end_ + code_.read_golomb(gap_order_) + 1;
}

void StepReader::read_step() {
    const bool falls = code_.read(1) != 0;
    const std::uint64_t difference = code_.read_golomb(difference_order_) + 1;
    count_ += falls ? -difference : difference;
    find_end();
}

Tile::Tile(bits::CodeReader code, Label labels) : code_(code), label_width_(bits::width_below(labels)) {
    if (code_.at_end()) return;
    entries_ = code_.read_golomb() + 1;
    end_width_ = static_cast<unsigned>(code_.read(6));
    if (entries_ > labels) throw Inconsistent("a tile of counts has more labels than the index");
}

StepReader Tile::steps_of(Label label) const {
    const std::uint64_t width = label_width_ + end_width_;
    const auto label_of = [&](std::uint64_t entry) { return field(entry * width, label_width_); };
    const auto end_of = [&](std::uint64_t entry) { return field(entry * width + label_width_, end_width_); };
    const std::uint64_t entry =
        Range{0, entries_}.first_where([&](std::uint64_t one) { return label_of(one) >= label; });
    if (entry == entries_ || label_of(entry) != label) return StepReader(code_.part({}));
    const std::uint64_t first = entries_ * width;
    return StepReader(code_.part({first + (entry == 0 ? 0 : end_of(entry - 1)), first + end_of(entry)}));
}

}  // namespace chromawalk::counts

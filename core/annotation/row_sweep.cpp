#include "chromawalk/core/annotation/row_sweep.hpp"

#include <limits>

#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::annotation {

RowSweep::RowSweep(const LabelMatrix& matrix)
    : matrix_(matrix),
      labels_(matrix.label_count()),
      changing_(matrix.label_count()),
      marks_(matrix.label_count()) {
    if (matrix.row_diff) successors_.emplace(matrix.row_diff->successors);
}

void RowSweep::move_to_first(std::span<const RowId> rows) {
    if (next_move_ == moves_.size() || moves_[next_move_].row != rows.front()) {
        // The rows' sizes show only as they are decoded, so a guess that was too high is taken back.
        const std::uint64_t most = most_relations(matrix_.label_count());
        for (;; rows_at_once_ = divide_up(moves_.size(), 4)) {
            plan(rows.first(std::min(rows.size(), rows_at_once_)));
            if (decode(moves_.size() == 1 ? std::numeric_limits<std::uint64_t>::max() : most)) break;
        }
        const std::uint64_t fitting = moves_.size() * most / (lists_.items.size() + 1) * 2 / 3;
        rows_at_once_ = std::clamp<std::uint64_t>(
            fitting, 1, std::min(4 * rows_at_once_, most_rows(matrix_.label_count())));
    }
    const Move& move = current_.emplace(moves_[next_move_++]);
    if (move.restarts) {
        restart(move);
    } else {
        changes_ = move.stored.empty() ? std::span<const Label>() : lists_[lists_of_[move.stored.begin]];
    }
    labels_.flip(changes_);
}

std::optional<RowId> RowSweep::successor_of(RowId row) {
    return successors_ ? successors_->at(row).of(row) : std::nullopt;
}

void RowSweep::plan(std::span<const RowId> rows) {
    moves_.clear();
    next_move_ = 0;
    needs_.clear();
    const auto need = [&](RowId row) { needs_.push_back({row, needs_.size()}); };
    std::optional<Move> before = current_;
    std::optional<RowId> successor = before ? successor_of(before->row) : std::nullopt;
    for (const RowId row : rows) {
        Move move{row, {needs_.size(), 0}, 0, false};
        const std::optional<RowId> of_before = std::exchange(successor, successor_of(row));
        if (before && before->row == row) {
            move.depth = before->depth;
        } else if (of_before == row) {
            need(before->row);
            move.depth = before->depth - 1;
        } else if (before && successor == before->row) {
            need(row);
            matrix_.row_diff->check_path(row, move.depth = before->depth + 1);
        } else {
            move.restarts = true;
            need(row);
            for (std::optional<RowId> at = successor; at; at = successor_of(*at)) {
                need(*at);
                matrix_.row_diff->check_path(row, ++move.depth);
            }
        }
        move.stored.end = needs_.size();
        before = moves_.emplace_back(move);
    }
}

bool RowSweep::decode(std::uint64_t most) {
    radix_sort(needs_, [](const Need& need) { return need.row; });
    stored_rows_.clear();
    lists_of_.resize(needs_.size());
    for (const Need& need : needs_) {
        if (stored_rows_.empty() || stored_rows_.back() != need.row) stored_rows_.push_back(need.row);
        lists_of_[need.place] = static_cast<std::uint32_t>(stored_rows_.size() - 1);
    }
    relations_.clear(most);
    matrix_.panels.find(stored_rows_, relations_);
    if (relations_.is_cut()) return false;
    relations_.group_by_tag(stored_rows_.size(), lists_);
    return true;
}

void RowSweep::restart(const Move& move) {
    const auto list_of = [&](const Move& anchor) { return lists_[lists_of_[anchor.stored.begin]]; };
    const auto is_anchor = [](const Move& one) { return one.restarts && one.stored.size() == 1; };
    if (is_anchor(move) && next_move_ > 1 && is_anchor(moves_[next_move_ - 2])) {
        // Short paths are one anchor after another, and both lists are at hand.
        const std::span<const Label> before = list_of(moves_[next_move_ - 2]);
        const std::span<const Label> after = list_of(move);
        changed_.resize(before.size() + after.size());
        Label* next = changed_.data();
        for (const Label label : after) {
            marks_[label] = 1;
            *next = label;
            next += labels_.contains(label) ? 0 : 1;
        }
        for (const Label label : before) {
            *next = label;
            next += 1 - marks_[label];
        }
        for (const Label label : after) marks_[label] = 0;
        changes_ = {changed_.data(), next};
        return;
    }
    changing_.insert(labels_.view());
    for (std::size_t place = move.stored.begin; place < move.stored.end; ++place)
        changing_.flip(lists_[lists_of_[place]]);
    changing_.move_to(changed_);
    changes_ = changed_;
}

}  // namespace chromawalk::annotation

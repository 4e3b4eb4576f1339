#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/mpi/shuffle/spill_buffer.hpp"

namespace chromawalk::mpi {

/// A list of plain values for each label, which grows in parts and may spill.
template <class T>
class LabelLists {
public:
    LabelLists(PagePool& pages, annotation::Label labels) : labels_(labels), bytes_(pages) {}

    void append(annotation::Label label, std::span<const T> part) {
        last_headers_.resize(labels_);
        const Header header{std::exchange(last_headers_[label], bytes_.size() + 1), part.size()};
        bytes_.append(std::as_bytes(std::span(&header, 1)));
        bytes_.append(std::as_bytes(part));
    }

    /// Calls `visit(part)` for those of a label, in their order. It must have one.
    template <class Visit>
    void for_each_part(annotation::Label label, Visit visit) const {
        std::vector<std::pair<std::uint64_t, std::uint64_t>> parts;  // their places and counts, last first
        for (Header header{last_headers_[label], 0}; header.previous != 0;) {
            const std::uint64_t place = header.previous - 1;
            bytes_.read(place, std::as_writable_bytes(std::span(&header, 1)));
            parts.emplace_back(place + sizeof header, header.count);
        }
        for (std::vector<T> part; !parts.empty(); parts.pop_back()) {
            part.resize(parts.back().second);
            bytes_.read(parts.back().first, std::as_writable_bytes(std::span(part)));
            visit(std::span<const T>(part));
        }
    }

    void clear() {
        bytes_.clear();
        last_headers_.clear();
    }

private:
    /// What stands before a part. Places in `bytes_` count from 1, and 0 is none.
    struct Header {
        std::uint64_t previous;
        std::uint64_t count;
    };

    annotation::Label labels_;
    SpillBuffer bytes_;
    std::vector<std::uint64_t> last_headers_;  // by label
};

}  // namespace chromawalk::mpi

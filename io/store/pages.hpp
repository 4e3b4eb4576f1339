#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "chromawalk/io/store/dataset.hpp"

namespace chromawalk::io {

/// A dataset's page table has an entry for each 16 KiB of it. With that, a part can be verified, and rank and
/// select can be answered, without reading the rest.
struct Page {
    static constexpr std::uint64_t bytes = 1U << 14;

    /// The smaller datasets have no table, and are read whole.
    [[nodiscard]] static bool has_table(const Dataset& dataset) { return dataset.bytes() > 16 * bytes; }

    /// The dataset that holds the table of another.
    [[nodiscard]] static std::string table_of(std::string name);

    [[nodiscard]] static Page of(std::span<const std::byte> content, std::uint64_t bytes_after = 0);

    /// Adds the share of another piece of the page.
    Page& operator+=(Page share) {
        checksum ^= share.checksum;
        ones += share.ones;
        return *this;
    }

    friend bool operator==(Page, Page) = default;

    std::uint32_t checksum = 0;
    std::uint32_t ones = 0;
};

/// Adds what a piece of a dataset, from byte `offset` on, contributes to its table. Pieces may come in any
/// order.
void add_to_pages(const Dataset& dataset, std::uint64_t offset, std::span<const std::byte> piece,
                  std::span<Page> table);

}  // namespace chromawalk::io

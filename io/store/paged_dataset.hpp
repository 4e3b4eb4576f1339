#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "chromawalk/io/store/store_reader.hpp"

namespace chromawalk::io {

/// Reads parts of a dataset of bits, and verifies the pages that they touch. If the file has no page table
/// for it, the first use reads it through, to verify it and to make one. Thread-safe; copies share the table.
class PagedDataset {
public:
    PagedDataset(const StoreReader& store, std::string_view name);

    /// The memory of one.
    [[nodiscard]] static std::uint64_t bytes_for(const Dataset& dataset);

    [[nodiscard]] std::uint64_t size() const;

    [[nodiscard]] bits::BitString read(Range range) const;

    /// The ones before `at`.
    [[nodiscard]] std::uint64_t rank(std::uint64_t at) const;

    /// The position of the `bit` that has `earlier` of its kind before it.
    [[nodiscard]] std::uint64_t select(bool bit, std::uint64_t earlier) const;

private:
    struct State;

    [[nodiscard]] const State& ready() const;

    std::shared_ptr<State> state_;
};

}  // namespace chromawalk::io

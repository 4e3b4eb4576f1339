#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/index/input.hpp"
#include "chromawalk/io/index/label_names.hpp"
#include "chromawalk/io/table/table.hpp"

// The tables that rename or list labels.
namespace chromawalk::io {

/// The names of files or records, and their labels.
[[nodiscard]] decltype(Inputs::label_map) read_label_map(const std::string& path,
                                                         std::vector<std::string>& warnings);

/// What a file of names, one a line, says about the labels of an index.
struct LabelList {
    /// Throws if there are any.
    void refuse_unknown() const;

    std::vector<annotation::Label> labels;  ///< Distinct and ascending.
    std::vector<std::string> unknown;       ///< Messages about the names that are no labels.
    std::vector<std::string> warnings;      ///< About all else.
};

/// Throws if it names no label.
[[nodiscard]] LabelList read_label_list(const std::string& path, const LabelNames& names);

/// Words the first of the names in a table that are no labels, and counts them all.
class UnknownLabels {
public:
    UnknownLabels(const Table& table, const LabelNames& names) : table_(table), names_(names) {}

    void add(std::uint64_t line, std::string_view name);
    [[nodiscard]] std::vector<std::string> messages() const;

    /// For a table that names no label at all.
    [[noreturn]] void refuse_all() const;

private:
    static constexpr std::uint64_t most_shown = 5;  // each suggestion reads all names

    const Table& table_;
    const LabelNames& names_;
    std::uint64_t count_ = 0;
    std::vector<std::string> first_;
};

}  // namespace chromawalk::io

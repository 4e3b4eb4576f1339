#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "chromawalk/io/index/label_names.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/table/table.hpp"

namespace chromawalk::io {

/// A column of numbers, or of categories.
struct SampleColumn {
    std::string name;                            ///< For a message, such as "column 2 ('age')".
    std::vector<std::string> categories;         ///< In lower case, sorted. None for numbers.
    std::map<annotation::Label, double> values;  ///< A category's is its place. Without the missing ones.
};

/// A table with a row for each label, as phenotypes and covariates come.
class SampleTable {
public:
    /// Warns of names that are no labels, and throws if none is.
    SampleTable(const std::string& path, const LabelNames& names, Log& log);

    [[nodiscard]] const Table& table() const { return table_; }

    /// Those with values: at least one.
    [[nodiscard]] const std::vector<std::size_t>& columns() const { return columns_; }

    /// Throws if it has more than `most_categories`.
    [[nodiscard]] SampleColumn read(std::size_t column, std::size_t most_categories) const;

private:
    void choose_columns(std::size_t label_column);
    [[nodiscard]] SampleColumn read_numbers(std::size_t column) const;

    Table table_;
    std::vector<std::size_t> columns_;
    std::map<annotation::Label, std::size_t> rows_;
};

}  // namespace chromawalk::io

#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/text/text_output.hpp"

namespace chromawalk::io {

/// A TSV table, written cell by cell. Text is escaped, and reals have 9 significant digits.
class TableOutput {
public:
    explicit TableOutput(const std::string& path) : output_(path) {}

    TableOutput& operator<<(std::string_view text);
    TableOutput& operator<<(double value);
    template <std::unsigned_integral Count>
    TableOutput& operator<<(Count count) {
        return add(std::to_string(count));
    }

    void end_row();

    template <class... Cells>
    void row(const Cells&... cells) {
        (*this << ... << cells).end_row();
    }

    void commit() { output_.commit(); }

private:
    TableOutput& add(std::string_view cell);

    TextOutput output_;
    std::string row_;
};

/// The cells "source" and "target", and "weight" and "type" where the graph has them.
void add_edge_header(TableOutput& table, graph::Traits traits);

/// The cells under that header.
void add_edge(TableOutput& table, const graph::Graph& graph, const graph::EdgeList& edges, std::size_t index);

/// Returns how many nodes have no edge, and so no line.
std::uint64_t write_edge_list(const graph::Graph& graph, const std::string& path);

}  // namespace chromawalk::io

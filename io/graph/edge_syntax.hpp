#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/graph/remarks.hpp"
#include "chromawalk/io/table/cells.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {

/// What the user says about a text graph. Whatever is left empty is told from its first lines.
struct SyntaxOptions {
    std::string format;         ///< edges, blast, sif, adjlist, mtx, gfa or paf
    std::string separator;      ///< As named_separator() takes it.
    std::string decimal;        ///< point or comma
    std::string columns;        ///< The names of all columns, with blanks or commas between them.
    std::string source_column;  ///< A name, or a number from 1; so are the next three.
    std::string target_column;
    std::string weight_column;
    std::string type_column;
    bool header = false;
    bool no_header = false;
    bool unweighted = false;
    bool evalues = false;   ///< The weights are E-values, whatever their column is called.
    bool oriented = false;  ///< GFA and PAF only: a directed graph with a node for each strand.
};

/// What one line says. Without a target it only names a node.
struct Link {
    std::string_view source{};
    std::string_view target{};
    double weight = 1;
    std::string_view type{};
    Remark remark = Remark::none;
    std::span<const std::string_view> more_targets{};  ///< Some may be empty.
};

/// How to read any line of one file without knowing the lines around it.
struct EdgeSyntax {
    enum class Format : std::uint8_t { edges, blast, sif, adjacency_list, networkx, matrix_market, gfa, paf };

    /// Nothing for a line without data. Throws the problem, without its place. May rewrite `line`.
    [[nodiscard]] std::optional<Link> parse(std::span<char> line, Fields& fields) const;

    [[nodiscard]] bool is_table() const { return format < Format::matrix_market; }

    Format format = Format::edges;
    std::uint64_t first_line = 1;  ///< Those before it hold titles and headers.
    bool weighted = false;
    bool weights_are_evalues = false;  ///< They become -log10 E.
    bool oriented = false;             ///< The type of a link is then the strands of its ends, such as "+-".

    char separator = '\t';
    Decimal decimal = Decimal::unknown;
    std::size_t source = 0;
    std::size_t target = 1;
    std::size_t weight = 2;
    std::optional<std::size_t> type;
    std::optional<std::size_t> negation;  ///< Where "true" means that the nodes do not interact.
    std::optional<std::size_t> most_fields;
    std::vector<std::string> header;  ///< Joined files repeat it.
    bool is_published = false;        ///< See PublishedTable.

    std::string weight_key;  ///< Among the attributes of a NetworkX edge.
    std::string type_key;

    std::uint64_t matrix_rows = 0;
    std::uint64_t matrix_entries = 0;
    bool symmetric = false;  ///< Each line stands for both directions, even in a directed graph.

    std::string description;  ///< For the log.
    std::vector<std::string> warnings;
};

/// `head` holds the first lines of the file called `name`, each ended by '\n'.
[[nodiscard]] EdgeSyntax detect_syntax(const std::string& name, std::string_view head,
                                       const SyntaxOptions& options);

}  // namespace chromawalk::io

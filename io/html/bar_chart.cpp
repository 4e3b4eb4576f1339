#include "chromawalk/io/html/bar_chart.hpp"

#include <algorithm>
#include <cassert>

#include <fmt/format.h>

#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/html/parts.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

using Bars = std::span<const std::pair<std::string, std::uint64_t>>;

/// The columns have fixed widths, so that the folded table lines up with the open one.
std::string bar_table(Bars bars, std::uint64_t largest) {
    std::string rows;
    for (const auto& [name, count] : bars) {
        rows += fmt::format(R"html(<tr style="border-top:1px solid var(--rule)">
<td style="overflow-wrap:anywhere">{}</td><td style="text-align:right;padding:0 .5rem">{}</td>
<td><div style="width:{:.1f}%;min-width:1px;height:.7rem;background:var(--mark)"></div></td></tr>
)html",
                            escape_markup(name), show_count(count),
                            100 * static_cast<double>(count) / static_cast<double>(largest));
    }
    return fmt::format(
        R"(<table style="width:100%;table-layout:fixed;border-collapse:collapse;font-size:.85rem">)"
        R"(<col><col style="width:{}ch"><col style="width:25%">)"
        "\n{}</table>\n",
        show_count(largest).size() + 3, rows);
}

}  // namespace

std::string bar_chart(Bars counts, std::string_view caption) {
    constexpr std::size_t most_open = 15;
    constexpr std::size_t most_rows = 1000;
    assert(!counts.empty());
    const std::uint64_t largest = counts.front().second;
    const std::size_t open = std::min(counts.size(), most_open);
    const std::size_t rows = std::min(counts.size(), most_rows);
    std::string body = bar_table(counts.first(open), largest);
    if (rows > open) {
        body += fmt::format(
            "<details><summary>{} more</summary>\n{}{}</details>\n", show_count(counts.size() - open),
            bar_table(counts.subspan(open, rows - open), largest),
            rows < counts.size()
                ? fmt::format("<p>The last {} are not shown.</p>", show_count(counts.size() - rows))
                : "");
    }
    return figure(caption, body);
}

}  // namespace chromawalk::io

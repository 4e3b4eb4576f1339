#include "chromawalk/io/graph/remarks.hpp"

#include "chromawalk/core/error.hpp"

namespace chromawalk::io {

void report_remarks(const std::string& name, const RemarkCounts& counts, Log& log) {
    const auto count_of = [&](Remark remark) { return counts[static_cast<std::size_t>(remark)]; };
    if (const std::uint64_t count = count_of(Remark::self_hit))
        log.info("{} self hit(s) add no edge", show_count(count));
    if (const std::uint64_t count = count_of(Remark::no_dovetail))
        log.info("{} line(s) without a dovetail add no edge", show_count(count));
    for (const auto& [remark, text] : {std::pair{Remark::no_weight, "without a weight get the weight 1"},
                                       {Remark::zero_weight, "of weight 0 add no edge"},
                                       {Remark::weak_hit, "with an E-value of 1 or more add no edge"},
                                       {Remark::negated, "that state a negative result add no edge"},
                                       {Remark::no_partner, "with '-' for a node add no edge"}}) {
        if (count_of(remark) > 0) log.warn("{}: {} line(s) {}", name, show_count(count_of(remark)), text);
    }
}

void report_dropped_typed_edges(std::string_view name, std::uint64_t count, Log& log) {
    if (count == 0) return;
    log.warn("{}: {} dropped, since a pair of nodes keeps only one type (pass --multigraph to keep them all)",
             name, show_count(count, "typed edge"));
}

void check_node_names(const std::string& name, const std::function<bool(std::string_view)>& is_node,
                      Log& log) {
    if (is_node("PARTICIPANT_NAME")) {
        throw Error(
            "{}: this is extended SIF, whose table of nodes follows its edges (cut it off at the blank line)",
            name);
    }
    for (const std::string_view missing :
         {"NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "null", "NULL", "None", "-"}) {
        if (!is_node(missing)) continue;
        log.warn("{}: '{}' is read as a node (if it marks missing values, remove those lines)", name,
                 missing);
    }
}

}  // namespace chromawalk::io

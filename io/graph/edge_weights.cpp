#include "chromawalk/io/graph/edge_weights.hpp"

#include <cmath>

#include "chromawalk/core/range.hpp"
#include "chromawalk/io/graph/edge_columns.hpp"
#include "chromawalk/io/table/column_names.hpp"

namespace chromawalk::io {
namespace {

/// The weight of E = 0, which searches report for all that is below 1e-180 or 1e-308.
constexpr double strongest_hit = 300;

/// Searches report nothing above this by default.
constexpr double weakest_evalue = 10;

double value_of(std::string_view cell) {
    return parse_number(cell, Decimal::unknown).value;
}

/// None is large, and some are far smaller than any score is.
bool look_like_evalues(Rows rows, std::size_t column) {
    constexpr double tiny = 1e-10;
    const auto is_small = [&](const TableRow& row) { return value_of(row[column]) <= weakest_evalue; };
    const auto is_tiny = [&](const TableRow& row) {
        return value_of(row[column]) > 0 && value_of(row[column]) <= tiny;
    };
    return std::ranges::all_of(rows, is_small) && std::ranges::any_of(rows, is_tiny);
}

/// Unix times from 1989 to 2039.
bool look_like_times(Rows rows, std::size_t column) {
    return !rows.empty() && std::ranges::all_of(rows, [&](const TableRow& row) {
        return Range{600'000'000, 2'200'000'000}.contains(whole_number(row[column]).value_or(0));
    });
}

bool names_no_quantity(std::string_view name) {
    const Cells words = words_of(name);
    return (!words.empty() && is_among(words.back(), "id ids pmid pmids taxid year date timestamp")) ||
           consists_of(name, "key index pubmed publication taxon organism");
}

bool names_p_values(std::string_view name) {
    return consists_of(name, "p q val value pval pvalue qval qvalue padj adj adjusted fdr") &&
           !consists_of(name, "val value adj adjusted");
}

class WeightChooser {
public:
    WeightChooser(Table& table, const SyntaxOptions& options, EdgeSyntax& syntax)
        : table_(table), names_(table.header.cells), options_(options), syntax_(syntax) {}

    void choose(std::optional<std::size_t> stated) {
        const std::optional<std::size_t> named = stated ? stated : find_named();
        syntax_.weight = named.value_or(std::max(syntax_.source, syntax_.target) + 1);
        syntax_.weighted = named || (!syntax_.is_published && takes_next_column());
        if (!syntax_.weighted) {
            if (options_.evalues)
                table_.fail(0, "there are no weights to take as E-values (see --weight-column)");
            if (!syntax_.is_published) warn_of_unused_scores();
            return;
        }
        const bool is_evalue = syntax_.weight == find_evalue_column(names_);
        syntax_.weights_are_evalues = options_.evalues || (is_evalue && !stated);
        if (!syntax_.weights_are_evalues) warn_unless_affinities(is_evalue);
        if (!named && look_like_times(table_.rows, syntax_.weight))
            table_.warn(0, "the weights in {} look like times (see --unweighted)",
                        table_.show_column(syntax_.weight));
        if (!stated && has_word_of(table_.header[syntax_.weight], "distance dist"))
            table_.warn(0,
                        "{} gives the weights, so distant nodes are linked most strongly (see --unweighted, "
                        "and --weight-as for paths)",
                        table_.show_column(syntax_.weight));
        choose_decimal();
    }

private:
    [[nodiscard]] std::optional<std::size_t> find_named() const {
        if (syntax_.is_published) return std::nullopt;
        const bool is_blast = syntax_.format == EdgeSyntax::Format::blast;
        const std::optional<std::size_t> evalue = find_evalue_column(names_);
        std::optional<std::size_t> named =
            is_blast ? find_bit_score_column(names_) : find_weight_column(names_);
        if (evalue && (!named || options_.evalues)) named = evalue;
        if (named == syntax_.source || named == syntax_.target) {
            table_.fail(0,
                        "the column '{}' would be both a node and the weight (is a column missing? see "
                        "--source-column and --target-column)",
                        names_[*named]);
        }
        if (!named && is_blast)
            table_.fail(0, "the hits have no bit score or E-value (pass --weight-column or --unweighted)");
        return named;
    }

    bool takes_next_column() {
        const std::size_t next = syntax_.weight;
        if (next == syntax_.type || next == syntax_.negation) return false;
        const auto all_rows = [&](auto test) { return std::ranges::all_of(table_.rows, test); };
        if (table_.rows.empty()) return next < names_.size() && !names_no_quantity(names_[next]);
        if (all_rows([&](const TableRow& row) { return row[next].empty(); })) {
            if (table_.width() <= next && !syntax_.most_fields) syntax_.most_fields = next;
            return false;
        }
        const auto has_no_number = [&](const TableRow& row) {
            return !is_number(row[next].substr(0, 1)) && !is_number(row[next]);
        };
        if (all_rows(has_no_number) &&
            !all_rows([&](const TableRow& row) { return is_missing(row[next]); })) {
            const bool is_one_of_many = find_end_columns(names_) && next + 1 < names_.size();
            if (!is_one_of_many && next != find_edge_type_column(names_)) {
                table_.warn(0,
                            "column {} holds no numbers, and is ignored (see --type-column, --target-column "
                            "and --weight-column)",
                            next + 1);
            }
            return false;
        }
        if (!names_no_quantity(table_.header[next]) && next != find_edge_type_column(names_)) return true;
        table_.warn(0, "by its name, {} holds no weights, and is ignored (see --weight-column)",
                    table_.show_column(next));
        return false;
    }

    void warn_unless_affinities(bool is_evalue) {
        const bool is_usual = syntax_.weight == find_weight_column(names_);
        const bool is_p_value = names_p_values(table_.header[syntax_.weight]);
        if (!is_evalue && !is_p_value && (is_usual || !look_like_evalues(table_.rows, syntax_.weight)))
            return;
        table_.warn(0,
                    "the weights in {} look like {}, so the best hits weigh least (pass --evalues for -log10 "
                    "of them, or see --weight-column)",
                    table_.show_column(syntax_.weight), is_p_value ? "p-values" : "E-values");
    }

    void warn_of_unused_scores() {
        for (std::size_t column = 0; column < names_.size(); ++column) {
            const auto has_word = [&](const TableRow& row) { return is_word(row[column]); };
            const auto has_fraction = [&](const TableRow& row) { return is_fraction(row[column]); };
            if (column == syntax_.source || column == syntax_.target ||
                std::ranges::any_of(table_.rows, has_word) || std::ranges::none_of(table_.rows, has_fraction))
                continue;
            return table_.warn(
                0,
                "the graph has no weights, though {} holds numbers (pass --weight-column {} or --unweighted)",
                table_.show_column(column), column + 1);
        }
    }

    void choose_decimal() {
        const auto shows_comma = [&](const TableRow& row) {
            return std::ranges::any_of(row.cells, [&](std::string_view cell) {
                return has_decimal_comma(cell, table_.separator) && cell != row[syntax_.source] &&
                       cell != row[syntax_.target];
            });
        };
        if (!options_.decimal.empty()) {
            syntax_.decimal = options_.decimal == "comma" ? Decimal::comma : Decimal::point;
        } else if (std::ranges::any_of(table_.rows, shows_comma)) {
            syntax_.decimal = Decimal::comma_is_seen;
        }
    }

    Table& table_;
    const Cells& names_;
    const SyntaxOptions& options_;
    EdgeSyntax& syntax_;
};

[[noreturn]] void refuse_weight(std::string_view cell, Number::Fault fault) {
    switch (fault) {
        case Number::Fault::missing:
            throw Error("the weight is missing{} (fill it in, or pass --unweighted)",
                        cell.empty() ? "" : fmt::format(": '{}'", cell));
        case Number::Fault::ambiguous:
            throw Error(
                "the weight '{}' may have decimals or thousands (pass --decimal point or --decimal comma)",
                cell);
        case Number::Fault::invalid:
            throw Error(
                "the weight '{:.40}' is not a finite number (see --weight-column, --decimal and --header)",
                cell);
        default:
            throw Error("the weight {} is negative (shift the weights, or pass --unweighted)", cell);
    }
}

}  // namespace

void choose_weights(Table& table, std::optional<std::size_t> stated, const SyntaxOptions& options,
                    EdgeSyntax& syntax) {
    WeightChooser(table, options, syntax).choose(stated);
}

bool has_evalues_last(Rows hits) {
    const auto is_swapped = [](const TableRow& hit) {
        return is_number(hit[11]) && value_of(hit[11]) <= weakest_evalue &&
               value_of(hit[10]) > weakest_evalue;
    };
    return 2 * static_cast<std::size_t>(std::ranges::count_if(hits, is_swapped)) > hits.size();
}

void set_weight(Link& link, std::string_view cell, const EdgeSyntax& syntax) {
    const bool lacks_mantissa =
        syntax.weights_are_evalues && cell.starts_with("e-");  // as legacy BLAST writes
    const Number number = lacks_mantissa ? parse_number('1' + std::string(cell), syntax.decimal)
                                         : parse_number(cell, syntax.decimal);
    if (number.fault != Number::Fault::none || number.value < 0) [[unlikely]]
        refuse_weight(cell, number.fault);
    link.weight =
        syntax.weights_are_evalues ? std::clamp(-std::log10(number.value), 0.0, strongest_hit) : number.value;
    link.remark = link.weight > 0              ? Remark::none
                  : syntax.weights_are_evalues ? Remark::weak_hit
                                               : Remark::zero_weight;
}

}  // namespace chromawalk::io

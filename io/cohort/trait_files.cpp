#include "chromawalk/io/cohort/trait_files.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "chromawalk/io/cohort/sample_table.hpp"
#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {
namespace {

using annotation::Label;

std::size_t choose_phenotype(const SampleTable& samples, const std::string& wanted) {
    const Table& table = samples.table();
    const std::vector<std::size_t>& columns = samples.columns();
    if (wanted.empty() && columns.size() == 1) return columns.front();
    if (!wanted.empty()) {
        const std::size_t column =
            find_column(table.header.cells, wanted).value_or(whole_number(wanted).value_or(0) - 1);
        if (std::ranges::find(columns, column) != columns.end()) return column;
    }
    std::vector<std::string> shown(std::min<std::size_t>(columns.size(), 10));
    for (std::size_t at = 0; at < shown.size(); ++at) shown[at] = table.show_column(columns[at]);
    const auto is_widest = [&](const TableRow& row) { return row.size() > columns.back(); };
    table.fail(
        std::ranges::find_if(table.rows, is_widest)->line,
        "{}; there are values in {}{} (choose with --phenotype-column)",
        wanted.empty() ? "one phenotype is tested at a time" : fmt::format("no phenotype is '{}'", wanted),
        fmt::join(shown, ", "), shown.size() < columns.size() ? " and more" : "");
}

/// Of two words, the one that stands for having the trait becomes 1; failing that, the later one does.
void code_words(SampleColumn& phenotype, Log& log) {
    constexpr std::string_view present =
        "case cases affected mutant disease diseased sick r resistant yes y true t positive pos present high "
        "+";
    constexpr std::string_view absent =
        "control controls unaffected wildtype wt healthy s susceptible sensitive no n false f negative neg "
        "absent low -";
    std::vector<std::string>& words = phenotype.categories;
    if (is_among(words[0], present) || is_among(words[1], absent)) {
        std::swap(words[0], words[1]);
        for (auto& [label, value] : phenotype.values) value = 1 - value;
    }
    log.info("the phenotype is 1 for '{}', and 0 for '{}'", words[1], words[0]);
}

std::set<double> distinct_values(const SampleColumn& column) {
    std::set<double> distinct;
    for (const auto& [label, value] : column.values) distinct.insert(value);
    return distinct;
}

/// PLINK writes -9 for no value. Beside other negative numbers, it may be one.
void drop_plink_missing(SampleColumn& column, const Table& table, Log& log) {
    constexpr double missing = -9;
    std::set<double> others = distinct_values(column);
    if (others.erase(missing) == 0 || others.empty() || *others.begin() < missing) return;
    if (*others.begin() < 0) {
        log.warn("{}: -9 in {} is taken as a number (if it is PLINK's code for no value, write NA)",
                 table.name, column.name);
        return;
    }
    const std::size_t count =
        std::erase_if(column.values, [](const auto& entry) { return entry.second == missing; });
    log.warn("{}: -9 in {} is taken as no value, for {}", table.name, column.name,
             show_count(count, "label"));
}

std::vector<double> values_of(const SampleColumn& column, const std::vector<Label>& samples) {
    std::vector<double> values(samples.size());
    std::ranges::transform(samples, values.begin(), [&](Label label) { return column.values.at(label); });
    return values;
}

/// A binary phenotype has no other scale.
void warn_of_skew(const std::vector<double>& values, const cohort::Trait& trait, const Table& table,
                  Log& log) {
    constexpr double most_skewness = 2;
    double cubes = 0;
    for (const double residual : trait.residuals) cubes += residual * residual * residual;
    const double skewness = cubes * std::sqrt(trait.size());
    if (std::abs(skewness) <= most_skewness || std::set(values.begin(), values.end()).size() == 2) return;
    log.warn(
        "{}: the phenotype has a skewness of {:.1f}, so a few samples decide the tests (take its logarithm, "
        "as of a MIC, or its ranks)",
        table.name, skewness);
}

/// Categories give a covariate for each but the first.
void add_covariate(const Table& table, const SampleColumn& column, cohort::Trait& trait, Log& log) {
    const std::vector<double> values = values_of(column, trait.samples);
    const std::set<double> distinct(values.begin(), values.end());
    if (distinct.size() == 1)
        table.fail(0, "{} is the same for all samples (leave this covariate out)", column.name);
    const auto add = [&](std::vector<double> covariate) {
        if (trait.size() < trait.covariates() + 3) {
            table.fail(0, "with {}, the covariates are too many for {} (each category counts as one)",
                       column.name, show_count(trait.size(), "sample"));
        }
        if (!trait.add_covariate(std::move(covariate)))
            table.fail(0, "{} is collinear with the covariates before it (leave one out)", column.name);
    };
    if (column.categories.empty()) return add(values);
    for (auto category = ++distinct.begin(); category != distinct.end(); ++category) {
        std::vector<double> is_member(values.size());
        std::ranges::transform(values, is_member.begin(), [&](double value) { return value == *category; });
        add(std::move(is_member));
    }
    const auto lone =
        std::ranges::find_if(distinct, [&](double value) { return std::ranges::count(values, value) == 1; });
    if (lone == distinct.end()) return;
    log.warn("{}: only one sample has '{}' in {}, and so counts for nothing (is it a slip?)", table.name,
             column.categories[static_cast<std::size_t>(*lone)], column.name);
}

}  // namespace

cohort::Trait read_trait(const TraitFiles& files, const LabelNames& names, Log& log) {
    const SampleTable phenotypes(files.phenotype, names, log);
    const Table& table = phenotypes.table();
    SampleColumn phenotype = phenotypes.read(choose_phenotype(phenotypes, files.column), 2);
    if (phenotype.categories.size() == 2) code_words(phenotype, log);
    drop_plink_missing(phenotype, table, log);
    if (distinct_values(phenotype) == std::set<double>{0, 1, 2}) {
        log.warn(
            "{}: 0, 1 and 2 are taken as a continuous phenotype (if 0 is PLINK's code for no value, write "
            "NA)",
            table.name);
    }
    std::vector<Label> samples;
    samples.reserve(phenotype.values.size());
    for (const auto& [label, value] : phenotype.values) samples.push_back(label);
    if (samples.size() < names.size())
        log.warn("left out: {} without a phenotype", show_count(names.size() - samples.size(), "label"));

    std::optional<SampleTable> covariate_table;
    std::vector<SampleColumn> covariates;
    if (!files.covariates.empty()) {
        covariate_table.emplace(files.covariates, names, log);
        for (const std::size_t column : covariate_table->columns()) {
            covariates.push_back(covariate_table->read(column, std::numeric_limits<std::size_t>::max()));
            drop_plink_missing(covariates.back(), covariate_table->table(), log);
        }
    }
    const std::size_t incomplete = std::erase_if(samples, [&](Label label) {
        return std::ranges::any_of(
            covariates, [&](const SampleColumn& column) { return !column.values.contains(label); });
    });
    if (incomplete > 0) log.warn("left out: {} without all covariates", show_count(incomplete, "label"));
    if (samples.size() < 3)
        table.fail(0, "a test needs at least 3 samples with values, and there are {}", samples.size());

    const std::vector<double> values = values_of(phenotype, samples);
    if (std::ranges::min(values) == std::ranges::max(values)) {
        table.fail(0, "the phenotype is constant over all {}, so nothing can be associated with it",
                   show_count(samples.size(), "sample"));
    }
    cohort::Trait trait = cohort::Trait::of(std::move(samples));
    if (covariate_table) {
        for (const SampleColumn& column : covariates)
            add_covariate(covariate_table->table(), column, trait, log);
    }
    if (!trait.set_phenotype(values)) {
        table.fail(0, "the phenotype is collinear with the covariates of {} (is it among them?)",
                   files.covariates);
    }
    warn_of_skew(values, trait, table, log);
    return trait;
}

}  // namespace chromawalk::io

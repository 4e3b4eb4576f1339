// Size and row query time of each representation on the synthetic matrices of Karasikov et al., as TSV.
// Usage: synthetic_matrices ROWS COLUMNS DENSITY...

#include <algorithm>
#include <array>
#include <numeric>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include <fmt/format.h>

#include "chromawalk/core/annotation/in_memory.hpp"
#include "chromawalk/core/annotation/label_matrix.hpp"
#include "chromawalk/core/annotation/representation.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::annotation {
namespace {

struct Family {
    const char* name;
    std::uint32_t row_copies;
    std::uint32_t column_copies;
};

std::vector<std::uint32_t> shuffled(std::uint32_t count, std::mt19937_64& random) {
    std::vector<std::uint32_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::shuffle(order, random);
    return order;
}

/// Uniform bits, with rows or columns then repeated and permuted.
LabelSets generate(Family family, std::uint32_t rows, Label columns, double density) {
    std::mt19937_64 random(1);
    std::geometric_distribution<std::uint32_t> gap(density);
    const std::vector<Label> column_order = shuffled(columns, random);
    LabelSets distinct(columns);
    while (distinct.size() < divide_up(rows, family.row_copies)) {
        std::vector<Label> labels;
        for (Label column = gap(random); column < columns / family.column_copies; column += 1 + gap(random)) {
            for (std::uint32_t copy = 0; copy < family.column_copies; ++copy) {
                labels.push_back(column_order[column * family.column_copies + copy]);
            }
        }
        distinct.add(labels);
    }
    LabelSets all(columns);
    for (const std::uint32_t row : shuffled(rows, random)) all.add(distinct[row / family.row_copies]);
    return all;
}

/// Asks for 1,000 rows at once, and returns false if an answer is wrong.
bool report(const std::string& prefix, const std::string& name, Panels::Load load, PanelCode code,
            const LabelSets& rows) {
    const std::uint64_t bytes = (code.shape.size() + code.pool.marks.size() + code.pool.lows.size()) / 8;
    const auto read = [&](std::size_t) { return std::move(code); };
    const LabelMatrix matrix{
        {std::array{static_cast<std::uint32_t>(rows.size())}, rows.label_count(), read, load}, {}};
    static_cast<void>(matrix.panels.blocks().at(0));
    std::vector<RowId> asked;
    for (RowId row = 0; row < rows.size(); row += rows.size() / 1000 + 1) asked.push_back(row);
    const io::Stopwatch clock;
    const LabelSets found = matrix.labels_of(asked, Workers());
    fmt::print("{}\t{}\t{}\t{:.3g}\n", prefix, name, bytes,
               1e6 * clock.seconds() / static_cast<double>(asked.size()));
    return std::ranges::equal(found, asked, [&](LabelSet set, RowId row) { return set == rows[row]; });
}

bool measure(const std::string& prefix, const LabelSets& rows) {
    bool right = true;
    for (const Representation& kind : Representation::all()) {
        if (!kind.row_diff && kind.encode != nullptr)
            right &= report(prefix, std::string(kind.name), kind.load, kind.encode(rows), rows);
    }
    const auto tree = [&](const std::string& name, const Linkage& linkage, std::uint32_t arity) {
        right &=
            report(prefix, name, Representation::named("brwt").load, encode_brwt(rows, linkage, arity), rows);
    };
    tree("brwt", Linkage::split(rows.label_count(), 2), 2);
    tree("multi-brwt, split 10", Linkage::split(rows.label_count(), 10), 10);
    const Linkage greedy = match_columns(rows, Workers(std::thread::hardware_concurrency()));
    tree("multi-brwt, greedy", greedy, 2);
    tree("multi-brwt, greedy + relaxed", greedy, 32);
    return right;
}

}  // namespace
}  // namespace chromawalk::annotation

int main(int argc, char** argv) {
    using namespace chromawalk::annotation;
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.size() < 3) {
        fmt::print(stderr, "usage: synthetic_matrices ROWS COLUMNS DENSITY...\n");
        return 2;
    }
    fmt::print("family\tdensity\trepresentation\tbytes\tmicroseconds_per_row\n");
    for (const Family family :
         {Family{"uniform", 1, 1}, {"repeated rows", 5, 1}, {"repeated columns", 1, 5}}) {
        for (const std::string& density : std::span(arguments).subspan(2)) {
            const LabelSets rows =
                generate(family, std::stoi(arguments[0]), std::stoi(arguments[1]), std::stod(density));
            if (measure(fmt::format("{}\t{}", family.name, density), rows)) continue;
            fmt::print(stderr, "a representation gave a wrong answer\n");
            return 1;
        }
    }
}

#include "chromawalk/core/annotation/rainbowfish.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::annotation {
namespace {

struct HashSet {
    std::size_t operator()(LabelSet set) const {
        return hash_text({reinterpret_cast<const char*>(set.words().data()), set.words().size_bytes()});
    }
};

}  // namespace

PanelCode Rainbowfish::encode(const LabelSets& rows) {
    std::unordered_map<LabelSet, std::uint32_t, HashSet> first_rows;
    std::vector<std::uint32_t> first_row_of;
    std::vector<std::uint32_t> uses(rows.size());
    std::vector<std::uint32_t> ranking;
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
        const std::uint32_t first =
            first_row_of.emplace_back(first_rows.try_emplace(rows[row], row).first->second);
        if (uses[first]++ == 0) ranking.push_back(row);
    }
    std::ranges::stable_sort(ranking, std::greater{}, [&](std::uint32_t row) { return uses[row]; });

    LabelSets distinct(rows.label_count());
    std::vector<std::uint64_t> index_of(rows.size());
    for (const std::uint32_t row : ranking) {
        index_of[row] = distinct.size();
        distinct.add(rows[row]);
    }
    bits::BitString codes;
    bits::BitString starts;
    for (const std::uint32_t first : first_row_of) {
        const unsigned width = bits::width_below(index_of[first] + 3) - 1;
        codes.append(index_of[first] + 2, width);
        starts.append(1, width);
    }
    starts.append_bit(true);

    PanelCode code;
    code.shape.append_number(distinct.size());
    code.append(FlatRows::encode(distinct));
    code.append_block(codes);
    code.append_block(bits::RrrVector::encode(starts));
    return code;
}

Rainbowfish::Rainbowfish(PanelReader& reader, std::uint32_t rows, Label labels)
    : rows_(rows),
      distinct_(reader, reader.number(rows), labels),
      codes_(reader.block()),
      starts_(reader.block()) {}

std::uint32_t Rainbowfish::distinct_row(std::uint32_t row) const {
    const std::uint64_t begin = starts_.select_one(row);
    const auto width = static_cast<unsigned>(starts_.select_one(row + 1) - begin);
    return static_cast<std::uint32_t>((codes_.read(begin, width) | std::uint64_t{1} << width) - 2);
}

void Rainbowfish::find(const bits::Probes& rows, Relations& found) const {
    rows.for_each_while([&](std::uint32_t row, std::uint32_t tag) {
        return distinct_.add_row(distinct_row(row), tag, found);
    });
}

std::vector<std::uint32_t> Rainbowfish::rows_of(Label label) const {
    const std::vector<std::uint32_t> distinct = distinct_.rows_of(label);
    std::vector<std::uint32_t> rows;
    for (std::uint32_t row = 0; row < rows_; ++row) {
        if (std::ranges::binary_search(distinct, distinct_row(row))) rows.push_back(row);
    }
    return rows;
}

}  // namespace chromawalk::annotation

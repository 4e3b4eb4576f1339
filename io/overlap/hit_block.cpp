#include "chromawalk/io/overlap/hit_block.hpp"

#include <algorithm>

#include "chromawalk/io/overlap/paf.hpp"
#include "chromawalk/io/table/cells.hpp"

namespace chromawalk::io {
namespace {

using namespace overlap;

std::string two_lengths(std::string_view name, std::uint32_t first, std::uint32_t second) {
    return fmt::format("'{}' has two lengths, {} and {} (do two reads share this name?)", name, first,
                       second);
}

bool passes(const PafRecord& record, const Hit& hit, const HitRules& rules) {
    return std::min(hit.on_query.size(), hit.on_target.size()) >= std::max(rules.min_span, 1U) &&
           record.matches >= rules.min_matches &&
           record.matches >= rules.min_identity * record.block_length &&
           (oriented(hit.query) != hit.target || hit.on_query != hit.on_target);
}

}  // namespace

HitBlock parse_hits(TextBlock block, const std::string& name, const HitRules& rules, const PafReads& known) {
    HitBlock parsed{{}, known.names.size(), {}};
    PafUpdate& update = parsed.update;
    graph::Names fresh;
    const auto number = [&](const PafRecord::Side& side, std::uint64_t line) {
        ReadId read = known.names.find(side.name);
        if (read == graph::Names::absent) read = parsed.known_reads + fresh.insert(side.name);
        if (update.lengths.size() < fresh.size()) {
            update.lengths.push_back(side.length);
            update.lines.push_back(line);
        }
        const std::uint32_t length =
            read < parsed.known_reads ? known.lengths[read] : update.lengths[read - parsed.known_reads];
        if (length != side.length) throw Error(Status::failed, two_lengths(side.name, length, side.length));
        return read;
    };
    try {
        recode(block, name);
        for_each_line(block, name, [&](std::span<char> text, std::uint64_t line) {
            if (is_blank_or_comment({text.data(), text.size()})) return;
            const PafRecord record = parse_paf({text.data(), text.size()});
            const ReadId query = number(record.query, line);
            if (!record.mapped) return;
            ++update.alignments;
            const Hit hit{query,
                          oriented(number(record.target, line), record.opposite),
                          {record.query.begin, record.query.end},
                          {record.target.begin, record.target.end}};
            if (passes(record, hit, rules)) parsed.hits.push_back(hit);
        });
    } catch (const Error& error) {
        update.error = error.what();
    }
    update.names = fresh.packed();
    return parsed;
}

std::vector<ReadId> PafUpdate::add_to(PafReads& reads, const std::string& name) const {
    std::vector<ReadId> numbers = reads.names.insert_packed(names);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (numbers[i] == reads.lengths.size()) reads.lengths.push_back(lengths[i]);
        if (const std::uint32_t length = reads.lengths[numbers[i]]; length != lengths[i]) {
            throw Error("{}:{}: {}", name, lines[i],
                        two_lengths(reads.names[numbers[i]], length, lengths[i]));
        }
    }
    if (!error.empty()) throw Error(Status::failed, error);
    reads.alignments += alignments;
    return numbers;
}

void HitBlock::renumber(std::span<const ReadId> new_numbers) {
    const auto final = [&](ReadId read) {
        return read < known_reads ? read : new_numbers[read - known_reads];
    };
    for (Hit& hit : hits) {
        hit.query = final(hit.query);
        hit.target = oriented(final(read_of(hit.target)), is_reverse(hit.target));
    }
}

}  // namespace chromawalk::io

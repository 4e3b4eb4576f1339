#include "support/reference_layers.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <sstream>
#include <utility>

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace chromawalk::test {
namespace {

std::string cleaned(std::string letters) {
    for (char& letter : letters) {
        const std::size_t code = std::string("ACGTU").find(static_cast<char>(std::toupper(letter)));
        letter = code == std::string::npos ? 'N' : "ACGTT"[code];
    }
    return letters;
}

std::vector<std::string> labels_or_names(std::vector<std::string> labels, const Records& records) {
    for (std::size_t i = labels.size(); i < records.size(); ++i) labels.push_back(records[i].name);
    return labels;
}

Records renamed(Records records, const std::vector<std::string>& names) {
    for (std::size_t i = 0; i < records.size(); ++i) records[i].name = names[i];
    return records;
}

}  // namespace

ReferenceLayers::ReferenceLayers(const Records& records, unsigned k, bool canonical, unsigned min_count,
                                 std::vector<std::string> labels)
    : k_(k),
      canonical_(canonical),
      records_(records),
      labels_(labels_or_names(std::move(labels), records)),
      index_(renamed(records, labels_), k, canonical, min_count) {
    for (std::size_t record = 0; record < records_.size(); ++record) {
        const std::string& letters = records_[record].letters = cleaned(records[record].letters);
        const std::vector<std::string> kmers = index_.kmers_of(letters);
        KmerCounts& counts = counts_[labels_[record]];
        for (std::size_t at = 0; at < kmers.size(); ++at) {
            if (kmers[at].empty()) continue;
            ++counts[kmers[at]];
            places_.emplace(letters.substr(at, k), std::pair(record, at));
        }
    }
    for (auto& entry : counts_)
        std::erase_if(entry.second, [&](auto& one) { return one.second < min_count; });
}

KmerCounts ReferenceLayers::counts(const std::string& label) const {
    if (!label.empty()) return counts_.at(label);
    KmerCounts sums;
    for (const auto& entry : counts_) {
        for (const auto& [kmer, count] : entry.second) sums[kmer] += count;
    }
    return sums;
}

std::uint64_t ReferenceLayers::count_sum() const {
    std::uint64_t sum = 0;
    for (const auto& entry : counts()) sum += entry.second;
    return sum;
}

KmerCounts ReferenceLayers::counts_in(const std::string& exported) const {
    KmerCounts counts;
    for (const Record& record : from_fasta(exported)) {
        const std::uint64_t count = std::stoull(record.name.substr(record.name.find(" ka:f:") + 6));
        for (const std::string& kmer : index_.kmers_of(record.letters))
            EXPECT_TRUE(counts.emplace(kmer, count).second) << kmer;
    }
    return counts;
}

std::string ReferenceLayers::query(const Records& reads) const {
    std::string table = "query\tlabel\tmatched_kmers\ttotal_kmers\tcount_sum\tmedian_count\n";
    for (const Record& read : reads) {
        const std::vector<std::string> kmers = index_.kmers_of(read.letters);
        std::istringstream lines(index_.query({read}, 0));
        std::string line;
        for (std::getline(lines, line); std::getline(lines, line);) {
            const std::string rest = line.substr(read.name.size() + 1);
            const KmerCounts& of_label = counts_.at(rest.substr(0, rest.find('\t')));
            std::vector<std::uint64_t> found;
            for (const std::string& kmer : kmers) {
                if (of_label.contains(kmer)) found.push_back(of_label.at(kmer));
            }
            std::ranges::sort(found);
            table += fmt::format("{}\t{}\t{}\n", line, std::reduce(found.begin(), found.end()),
                                 found.at((found.size() - 1) / 2));
        }
    }
    return table;
}

void ReferenceLayers::add_matches(const std::string& read, char strand, std::vector<Match>& matches) const {
    for (std::size_t at = 0; at + k_ <= read.size(); ++at) {
        for (auto [place, end] = places_.equal_range(read.substr(at, k_)); place != end; ++place) {
            const auto [record, offset] = place->second;
            const std::string& target = records_[record].letters;
            if (at > 0 && offset > 0 && read[at - 1] == target[offset - 1] && read[at - 1] != 'N') continue;
            std::size_t length = k_;
            while (at + length < read.size() && read[at + length] == target[offset + length] &&
                   read[at + length] != 'N')
                ++length;
            matches.push_back(
                {record, strand == '+' ? at : read.size() - at - length, offset, strand, length});
        }
    }
}

std::string ReferenceLayers::locate(const Records& reads, const std::string& label,
                                    std::size_t max_hits) const {
    std::string text;
    for (const Record& read : reads) {
        std::vector<Match> matches;
        add_matches(cleaned(read.letters), '+', matches);
        if (canonical_) add_matches(reverse_complement(cleaned(read.letters)), '-', matches);
        std::erase_if(matches,
                      [&](const Match& one) { return !label.empty() && labels_[one.record] != label; });
        std::ranges::sort(matches);
        std::ranges::stable_sort(matches, std::greater(), &Match::length);
        matches.resize(std::min(matches.size(), max_hits));
        std::ranges::sort(matches);
        for (const auto& [record, query, target, strand, length] : matches) {
            text += fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t255\tlb:Z:{}\n", read.name,
                                read.letters.size(), query, query + length, strand, records_[record].name,
                                records_[record].letters.size(), target, target + length, length, length,
                                labels_[record]);
        }
    }
    return text;
}

std::string ReferenceLayers::exported_records(const std::string& label) const {
    Records covered;
    for (std::size_t record = 0; record < records_.size(); ++record) {
        if (!label.empty() && labels_[record] != label) continue;
        const std::string& letters = records_[record].letters;
        covered.push_back({records_[record].name, std::string(letters.size(), 'N')});
        const std::vector<std::string> kmers = index_.kmers_of(letters);
        for (std::size_t at = 0; at < kmers.size(); ++at) {
            if (!kmers[at].empty()) covered.back().letters.replace(at, k_, letters, at, k_);
        }
    }
    return to_fasta(covered);
}

}  // namespace chromawalk::test

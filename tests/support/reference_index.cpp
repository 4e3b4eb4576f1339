#include "support/reference_index.hpp"

#include <algorithm>
#include <array>
#include <sstream>

#include <fmt/format.h>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::test {
namespace {

std::string runs_column(const std::vector<std::size_t>& positions, unsigned k) {
    std::string text;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const std::size_t at = positions[i];
        if (i == 0 || positions[i - 1] + 1 != at) text += fmt::format("{}{}..", i == 0 ? '\t' : ',', at + 1);
        if (i + 1 == positions.size() || positions[i + 1] != at + 1) text += std::to_string(at + k);
    }
    return text;
}

}  // namespace

std::string reverse_complement(const std::string& letters) {
    std::string other(letters.rbegin(), letters.rend());
    for (char& letter : other) {
        const std::size_t code = std::string("ACGT").find(letter);
        letter = code == std::string::npos ? 'N' : "TGCA"[code];
    }
    return other;
}

std::string random_bases(std::mt19937_64& random, std::size_t length, const std::string& alphabet) {
    std::string letters(length, ' ');
    for (char& letter : letters) letter = alphabet[random() % alphabet.size()];
    return letters;
}

std::string to_fasta(const Records& records) {
    std::string text;
    for (const Record& record : records) text += fmt::format(">{}\n{}\n", record.name, record.letters);
    return text;
}

std::string to_fastq(const Records& records, std::size_t width) {
    const auto in_lines = [&](const std::string& letters) {
        std::string lines = letters.substr(0, width) + '\n';
        for (std::size_t at = width; at < letters.size(); at += width)
            lines += letters.substr(at, width) + '\n';
        return lines;
    };
    std::mt19937_64 random(records.size());
    std::string text;
    for (const Record& record : records) {
        text += fmt::format("@{}\n{}+\n{}", record.name, in_lines(record.letters),
                            in_lines(random_bases(random, record.letters.size(), "@+I")));
    }
    return text;
}

Records from_fasta(const std::string& text) {
    Records records;
    std::istringstream lines(text);
    for (std::string name, letters; std::getline(lines, name) && std::getline(lines, letters);) {
        records.push_back({name.substr(1), letters});
    }
    return records;
}

Records tangled_records(std::uint64_t seed, unsigned k, unsigned labels, unsigned records) {
    std::mt19937_64 random(seed);
    const std::vector<std::string> ancestors{random_bases(random, 12 * k), random_bases(random, 8 * k, "AT"),
                                             random_bases(random, 6 * k, "AAAAAAAC"),
                                             random_bases(random, 3 * k)};
    Records all;
    for (unsigned i = 0; i < records; ++i) {
        const std::string& ancestor = ancestors[random() % ancestors.size()];
        const std::size_t begin = random() % 3 == 0 ? 0 : random() % ancestor.size();
        std::string letters =
            ancestor.substr(begin, random() % 3 == 0 ? ancestor.size() : random() % (5 * k));
        const std::uint64_t twist = random() % 10;
        if (twist == 0) letters += reverse_complement(letters);
        if (twist == 1) letters += letters;
        if (twist == 2) letters = reverse_complement(letters);
        if (twist == 3) {  // a cycle of its own, with a period from 1 base to several k
            const std::string unit = random_bases(random, 1 + random() % (random() % 2 == 0 ? 4 : 4 * k));
            for (letters.clear(); letters.size() < unit.size() + k;) letters += unit;
        }
        for (std::uint64_t edits = twist < 4 || letters.empty() ? 0 : random() % 4; edits > 0; --edits) {
            letters[random() % letters.size()] = "ACGTACGTacguN"[random() % 13];
        }
        all.push_back({fmt::format("label{}", random() % labels), letters});
    }
    return all;
}

Records reads_from(const Records& records, std::uint64_t seed, unsigned count) {
    std::mt19937_64 random(seed);
    Records reads;
    for (unsigned i = 0; i < count; ++i) {
        const std::string& source = records[random() % records.size()].letters;
        std::string letters = source.substr(random() % (source.size() / 2 + 1), random() % 300);
        if (random() % 10 == 0) letters = random_bases(random, random() % 100);
        if (random() % 2 == 0) letters = reverse_complement(letters);
        if (random() % 3 == 0 && !letters.empty()) letters[random() % letters.size()] = "ACGTN"[random() % 5];
        reads.push_back({fmt::format("read{}", i), letters});
    }
    return reads;
}

ReferenceIndex::ReferenceIndex(const Records& records, unsigned k, bool canonical, unsigned min_count)
    : k_(k), canonical_(canonical) {
    std::map<std::string, std::size_t> numbers;
    std::map<std::pair<std::string, std::size_t>, unsigned> counts;
    for (const Record& record : records) {
        const std::size_t label = numbers.emplace(record.name, names.size()).first->second;
        if (label == names.size()) names.push_back(record.name);
        for (const std::string& kmer : kmers_of(record.letters)) {
            if (!kmer.empty() && (min_count == 1 || ++counts[{kmer, label}] == min_count))
                labels_of[kmer].insert(label);
        }
    }
}

std::vector<std::string> ReferenceIndex::kmers_of(const std::string& letters) const {
    std::string clean = letters;
    for (char& letter : clean)
        letter = std::toupper(letter) == 'U' ? 'T' : static_cast<char>(std::toupper(letter));
    const std::string other = reverse_complement(clean);
    std::vector<std::string> kmers;
    for (std::size_t at = 0; at + k_ <= clean.size(); ++at) {
        std::string kmer = clean.substr(at, k_);
        if (kmer.find_first_not_of("ACGT") != std::string::npos) kmer.clear();
        kmers.push_back(canonical_ ? std::min(kmer, other.substr(clean.size() - k_ - at, k_)) : kmer);
    }
    return kmers;
}

std::set<std::string> ReferenceIndex::kmers(const std::string& label) const {
    const std::size_t number = std::ranges::find(names, label) - names.begin();
    std::set<std::string> found;
    for (const auto& [kmer, labels] : labels_of) {
        if (label.empty() || labels.contains(number)) found.insert(kmer);
    }
    return found;
}

std::uint64_t ReferenceIndex::relations() const {
    std::uint64_t count = 0;
    for (const auto& entry : labels_of) count += entry.second.size();
    return count;
}

std::uint64_t ReferenceIndex::digest() const {
    const auto packed = [](const std::string& kmer) {
        Uint128 word = 0;
        for (std::size_t i = 0; i < kmer.size(); ++i)
            word |= Uint128{std::string("ACGT").find(kmer[i])} << (2 * i);
        return word;
    };
    std::map<std::size_t, std::uint64_t> sums;
    for (const auto& [kmer, labels] : labels_of) {
        const std::uint64_t hash =
            mix(canonical_ ? std::min(packed(kmer), packed(reverse_complement(kmer))) : packed(kmer));
        for (const std::size_t label : labels) sums[label] += hash;
    }
    std::uint64_t total = 0;
    for (const auto& [label, sum] : sums) total += mix(sum, hash_text(names[label]));
    return mix(total, k_);
}

std::vector<ReferenceIndex::Match> ReferenceIndex::matches_of(const std::vector<std::string>& kmers,
                                                              const Question& question) const {
    std::map<std::size_t, std::vector<std::size_t>> positions;
    std::size_t whole = 0;
    for (std::size_t at = 0; at < kmers.size(); ++at) {
        const auto found = labels_of.find(kmers[at]);
        whole += (question.of_found ? found != labels_of.end() : !kmers[at].empty()) ? 1 : 0;
        if (found == labels_of.end()) continue;
        for (const std::size_t label : found->second) positions[label].push_back(at);
    }
    std::vector<Match> matches;
    for (const auto& [label, matched] : positions) {
        if (10 * matched.size() >= question.tenths * whole) matches.push_back({label, matched});
    }
    std::ranges::stable_sort(matches, std::greater(),
                             [](const Match& match) { return match.positions.size(); });
    matches.resize(std::min(matches.size(), question.top));
    return matches;
}

std::string ReferenceIndex::answer(const Records& reads, const Question& question) const {
    std::string table =
        fmt::format("query\tlabel\tmatched_kmers\ttotal_kmers{}\n", question.runs ? "\truns" : "");
    std::string themisto;
    std::vector<std::array<std::size_t, 3>> tallies(names.size());
    const std::size_t mates = question.paired ? 2 : 1;
    for (std::size_t first = 0; first < reads.size(); first += mates) {
        std::string name = reads[first].name;
        std::vector<std::string> kmers = kmers_of(reads[first].letters);
        if (question.paired) {
            if (name.ends_with("/1")) name.resize(name.size() - 2);
            kmers.resize(reads[first].letters.size() + 1);  // runs count on after a gap of one letter
            std::ranges::copy(kmers_of(reads[first + 1].letters), std::back_inserter(kmers));
        }
        const std::size_t total = kmers.size() - std::ranges::count(kmers, "");
        const std::vector<Match> matches = matches_of(kmers, question);
        std::set<std::size_t> labels;
        for (const auto& [label, positions] : matches) {
            table += fmt::format("{}\t{}\t{}\t{}{}\n", name, names[label], positions.size(), total,
                                 question.runs ? runs_column(positions, k_) : "");
            labels.insert(label);
            ++tallies[label][0];
            if (matches.size() == 1) ++tallies[label][1];
            if (positions.size() == matches.front().positions.size()) ++tallies[label][2];
        }
        themisto += std::to_string(first / mates);
        for (const std::size_t label : labels) themisto += fmt::format(" {}", label);
        themisto += '\n';
    }
    std::string summary = "label\treads\tunique_reads\tbest_reads\n";
    for (std::size_t label = 0; label < names.size(); ++label) {
        const auto [all, unique, best] = tallies[label];
        summary += fmt::format("{}\t{}\t{}\t{}\n", names[label], all, unique, best);
    }
    return question.format == "table" ? table : question.format == "summary" ? summary : themisto;
}

std::string ReferenceIndex::similarity(unsigned tenths, std::size_t top) const {
    std::vector<std::vector<std::size_t>> shared(names.size(), std::vector<std::size_t>(names.size()));
    for (const auto& entry : labels_of) {
        for (const std::size_t a : entry.second) {
            for (const std::size_t b : entry.second) ++shared[a][b];
        }
    }
    const auto either = [&](std::size_t a, std::size_t b) {
        return shared[a][a] + shared[b][b] - shared[a][b];
    };
    const auto jaccard = [&](std::size_t a, std::size_t b) {
        return static_cast<double>(shared[a][b]) / static_cast<double>(either(a, b));
    };
    std::set<std::pair<std::size_t, std::size_t>> pairs;
    for (std::size_t a = 0; a < names.size(); ++a) {
        std::vector<std::pair<double, std::size_t>> partners;
        for (std::size_t b = 0; b < names.size(); ++b) {
            if (a != b && shared[a][b] > 0 && 10 * shared[a][b] >= tenths * either(a, b))
                partners.emplace_back(-jaccard(a, b), b);
        }
        std::ranges::sort(partners);
        if (top > 0) partners.resize(std::min(partners.size(), top));
        for (const auto& partner : partners)
            pairs.emplace(std::min(a, partner.second), std::max(a, partner.second));
    }
    std::string text = "source\ttarget\tweight\tshared_kmers\n";
    for (const auto& [a, b] : pairs)
        text += fmt::format("{}\t{}\t{:.9g}\t{}\n", names[a], names[b], jaccard(a, b), shared[a][b]);
    return text;
}

}  // namespace chromawalk::test

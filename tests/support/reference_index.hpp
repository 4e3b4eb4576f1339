#pragma once

#include <cstdint>
#include <map>
#include <random>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

// The k-mer index written in the plainest way, on strings, and inputs to try it on.
namespace chromawalk::test {

struct Record {
    std::string name;
    std::string letters;
};

using Records = std::vector<Record>;

std::string reverse_complement(const std::string& letters);
std::string random_bases(std::mt19937_64& random, std::size_t length, const std::string& alphabet = "ACGT");
std::string to_fasta(const Records& records);

/// With lines of at most `width` letters, and qualities that look like the marks of other lines.
std::string to_fastq(const Records& records, std::size_t width = SIZE_MAX);

Records from_fasta(const std::string& text);

/// Records named after `labels` labels that share, repeat, mirror and loop stretches of a few ancestors, so
/// that the graph has forks, merges, cycles, self-loops, hairpins and palindromes at any k.
Records tangled_records(std::uint64_t seed, unsigned k, unsigned labels, unsigned records);

/// Stretches of `records` on either strand with some errors, and a few reads that match nothing.
Records reads_from(const Records& records, std::uint64_t seed, unsigned count);

/// The options of `query` that shape its answer.
struct Question {
    unsigned tenths = 7;  // of the fraction
    std::size_t top = SIZE_MAX;
    bool runs = false;
    std::string format = "table";
    bool of_found = false;
    bool paired = false;  // then the reads are mates, in turn
};

class ReferenceIndex {
public:
    /// Each record's name is its label.
    ReferenceIndex(const Records& records, unsigned k, bool canonical = true, unsigned min_count = 1);

    /// The representative at each position, or "" where there is no valid k-mer.
    [[nodiscard]] std::vector<std::string> kmers_of(const std::string& letters) const;

    /// Of one label, or of all.
    [[nodiscard]] std::set<std::string> kmers(const std::string& label = "") const;

    [[nodiscard]] std::uint64_t relations() const;

    /// As docs/index-format.md defines it.
    [[nodiscard]] std::uint64_t digest() const;

    /// What `query` prints.
    [[nodiscard]] std::string answer(const Records& reads, const Question& question) const;

    /// The table for a fraction of `tenths` / 10.
    [[nodiscard]] std::string query(const Records& reads, unsigned tenths, std::size_t top = SIZE_MAX,
                                    bool runs = false) const {
        return answer(reads, {tenths, top, runs});
    }

    /// What `similarity` prints; a `top` of 0 is none.
    [[nodiscard]] std::string similarity(unsigned tenths, std::size_t top) const;

    std::vector<std::string> names;
    std::unordered_map<std::string, std::set<std::size_t>> labels_of;

private:
    struct Match {
        std::size_t label;
        std::vector<std::size_t> positions;
    };

    /// The reported labels, best first.
    [[nodiscard]] std::vector<Match> matches_of(const std::vector<std::string>& kmers,
                                                const Question& question) const;

    unsigned k_;
    bool canonical_;
};

}  // namespace chromawalk::test

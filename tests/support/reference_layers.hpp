#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "support/reference_index.hpp"

// Counts and coordinates in the plainest way, on strings.
namespace chromawalk::test {

using KmerCounts = std::map<std::string, std::uint64_t>;

class ReferenceLayers {
public:
    /// Each record's name is its label, unless `labels` has one for each.
    ReferenceLayers(const Records& records, unsigned k, bool canonical = true, unsigned min_count = 1,
                    std::vector<std::string> labels = {});

    /// Of one label, or summed over all.
    [[nodiscard]] KmerCounts counts(const std::string& label = "") const;

    [[nodiscard]] std::uint64_t count_sum() const;

    /// The counts in the headers of what `export` prints. A k-mer that comes twice fails the test.
    [[nodiscard]] KmerCounts counts_in(const std::string& exported) const;

    /// What `query --counts --min-fraction 0` prints.
    [[nodiscard]] std::string query(const Records& reads) const;

    /// What `locate` prints, for one label or for all.
    [[nodiscard]] std::string locate(const Records& reads, const std::string& label = "",
                                     std::size_t max_hits = SIZE_MAX) const;

    /// What `export --format records` prints, for one label or for all.
    [[nodiscard]] std::string exported_records(const std::string& label = "") const;

    [[nodiscard]] const ReferenceIndex& index() const { return index_; }

private:
    struct Match {
        std::size_t record;
        std::size_t query;
        std::size_t target;
        char strand;
        std::size_t length;

        auto operator<=>(const Match&) const = default;
    };

    void add_matches(const std::string& read, char strand, std::vector<Match>& matches) const;

    unsigned k_;
    bool canonical_;
    Records records_;  // in upper case, and with N for all that is no base
    std::vector<std::string> labels_;
    ReferenceIndex index_;
    std::map<std::string, KmerCounts> counts_;
    std::multimap<std::string, std::pair<std::size_t, std::size_t>> places_;  // record and offset
};

}  // namespace chromawalk::test

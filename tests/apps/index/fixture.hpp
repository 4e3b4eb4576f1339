#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/reference_index.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {

using Arguments = std::vector<std::string>;

inline Arguments operator+(Arguments first, const Arguments& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

class IndexCommandTest : public testing::Test {
protected:
    static nlohmann::json stats(const std::string& path) {
        return nlohmann::json::parse(output_of({"stats", path, "--json"}));
    }

    static void expect_error(const Outcome& outcome, const std::string& part, int status = 1) {
        EXPECT_EQ(outcome.status, status) << outcome.err;
        EXPECT_THAT(errors_of(outcome), testing::ElementsAre(testing::HasSubstr(part))) << outcome.err;
    }

    /// The --memory, in M, that a refusal asks for.
    static std::uint64_t cap_named_by(const Outcome& refused) {
        const std::string message = errors_of(refused).at(0);
        return std::stoul(message.substr(message.rfind("--memory ") + 9));
    }

    /// Mutated copies of one gene, each a label: `count` × 1.5 kB.
    static Records gene_family(unsigned count) {
        std::mt19937_64 random(count);
        Records records{{"gene0", random_bases(random, 1500)}};
        while (records.size() < count) {
            std::string letters = records[random() % records.size()].letters;
            for (int i = 0; i < 12; ++i) letters[random() % letters.size()] = "ACGT"[random() % 4];
            records.push_back({fmt::format("gene{}", records.size()), letters});
        }
        return records;
    }

    Arguments build_by_record(const Records& records) {
        return {"build", dir.write("input.fa", to_fasta(records)), "--label-by", "record", "-o", index};
    }

    /// Runs a script in the folder, where `cw` is the program. REF_PATH keeps samtools from its public
    /// server.
    [[nodiscard]] Outcome script(const std::string& text, unsigned ranks = 0) const {
        return shell(fmt::format(
            "cd {}; set -o pipefail; export REF_PATH=$PWD; unset REF_CACHE; cw() {{ {} \"$@\"; }}\n{}",
            quote(dir.path()), command_for({}, ranks), text));
    }

    [[nodiscard]] std::set<std::string> files_in(const std::string& folder = "") const {
        std::set<std::string> names;
        for (const auto& entry : std::filesystem::directory_iterator(dir.path(folder)))
            names.insert(entry.path().filename());
        return names;
    }

    TempDir dir;
    std::string index = dir.path("index.h5");
};

}  // namespace chromawalk::test

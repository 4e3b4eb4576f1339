#pragma once

#include <algorithm>
#include <string>

#include <gmock/gmock.h>

#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/index/build/build.hpp"
#include "chromawalk/mpi/index/check/check.hpp"
#include "chromawalk/mpi/index/export/export.hpp"
#include "chromawalk/mpi/index/query/query.hpp"
#include "mpi/world.hpp"
#include "support/reference_index.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {

/// Builds and queries on all ranks.
class IndexTest : public testing::Test {
protected:
    /// For an index of `records`, labelled by their names and spread over three files.
    mpi::BuildOptions options_for(const Records& records, unsigned k, const std::string& name = "index") {
        mpi::BuildOptions options;
        for (std::uint64_t part = 0; part < 3; ++part) {
            const Range some = Range{0, records.size()}.part(part, 3);
            const std::string text = to_fasta({records.begin() + some.begin, records.begin() + some.end});
            options.inputs.paths.push_back(dir.write(fmt::format("{}{}.fa", name, part), text));
        }
        options.inputs.label_by_record = true;
        options.index.label_by = "record";
        options.spec.k = k;
        options.output = dir.path(name + ".h5");
        return options;
    }

    static std::string build(const mpi::BuildOptions& options, unsigned threads = 2) {
        mpi::Job own = make_job(threads);
        mpi::build_index(own, options);
        return options.output;
    }

    std::string query(mpi::QueryOptions options, const Records& reads) {
        options.reads = {dir.write("reads.fa", to_fasta(reads))};
        options.output = dir.path("answer.tsv");
        mpi::Job own = make_job();
        mpi::query_index(own, options);
        world().barrier();
        return read_file(options.output);
    }

    std::string export_text(mpi::ExportOptions options, unsigned threads = 2) {
        options.output = dir.path("exported.txt");
        world().run([&] {
            mpi::Job own = make_job(threads);
            own.cluster.barrier();  // the root alone may write, while others still read the last result
            mpi::export_index(own, options);
        });
        return read_file(options.output);
    }

    static std::string check(const mpi::BuildOptions& options) {
        std::string verdict;
        world().run([&] {
            mpi::Job own = make_job();
            verdict = mpi::check_index(own, {options.output, options.inputs, {}});
        });
        return verdict;
    }

    /// Shows the first difference alone, as the texts are long.
    static void expect_same_text(const std::string& text, const std::string& expected) {
        const std::size_t same = std::ranges::mismatch(text, expected).in1 - text.begin();
        const std::size_t from = same - std::min<std::size_t>(same, 200);
        EXPECT_EQ(text.substr(from, 400), expected.substr(from, 400)) << "from byte " << from;
    }

    /// Each layout tries other inputs.
    static unsigned first_seed() {
        return 100 * world().size() + (world().communicator() == nullptr ? 50 : 0);
    }

    /// Counts, digest, invariants, and the labels of each position of some reads.
    void expect_equal(const std::string& index, const ReferenceIndex& reference, const Records& records) {
        const io::IndexFile file(index);
        EXPECT_EQ(file.content().kmers, reference.labels_of.size());
        EXPECT_EQ(file.content().relations, reference.relations());
        EXPECT_EQ(file.content().digest, reference.digest());
        EXPECT_EQ(file.load_names(), reference.names);
        mpi::Job own = make_job();
        EXPECT_THAT(mpi::check_index(own, {index, {}, {}}), testing::StartsWith("ok"));
        const Records reads = reads_from(records, records.size(), 40);
        EXPECT_EQ(query({index, {}, "", 0, {}, true}, reads), reference.query(reads, 0, SIZE_MAX, true));
    }

    SharedDir dir;
};

}  // namespace chromawalk::test

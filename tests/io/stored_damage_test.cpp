#include <filesystem>
#include <functional>
#include <numeric>

#include "chromawalk/core/coordinates/invariants.hpp"
#include "chromawalk/io/graph/stored_graph.hpp"
#include "chromawalk/io/index/export_layers.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/index/index_stats.hpp"
#include "chromawalk/io/index/layers.hpp"
#include "chromawalk/io/store/format_name.hpp"
#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

const std::filesystem::path fixtures = CHROMAWALK_SOURCE_DIR "/tests/fixtures";

std::string layer_content(const io::IndexFile& file, const index::Index& index) {
    const TempDir dir;
    io::TextOutput output(dir.path("layers"));
    file.store().with_context([&] {
        if (file.layers().has_counts) io::export_counted_fasta(index, io::open_counts(file), {}, output);
        if (!file.layers().has_coordinates) return;
        const coordinates::Coordinates stored = io::open_coordinates(file);
        io::export_records(index.graph, stored, {}, 1000, output);
        output.write(
            std::to_string(coordinates::check_postings(stored, {0, stored.postings.blocking().total})));
    });
    output.commit();
    return read_file(dir.path("layers"));
}

std::string index_content(const std::string& path) {
    const io::IndexFile file(path);
    const index::Index index = file.load(Workers());
    std::string text = io::stats_as_json(file) + io::labels_as_table(file);
    for (annotation::Label label = 0; label < index.names.size(); ++label) {
        index.for_each_sequence(label, [&](const std::string& sequence) { text += sequence + '\n'; });
    }
    return file.layers().any() ? text + layer_content(file, index) : text;
}

/// Other formats are read once all of their datasets have passed their checksums.
std::string verified_content(const std::string& path, const std::string& format) {
    const io::StoreReader file(path,
                               {format, format == io::graph_format.name ? io::graph_format.version : 1});
    std::string text;
    for (const io::Dataset& dataset : file.datasets()) {
        const std::vector<char> bytes = file.read<char>(dataset.name);
        text.append(fmt::format("{} {} ", dataset.name, dataset.bits)).append(bytes.begin(), bytes.end());
    }
    if (format != io::graph_format.name) return text;
    const io::StoredGraph graph(path);
    const graph::Adjacency rows = graph.read_rows({0, graph.nodes()}, 0, true, Workers());
    graph::Labels labels;
    graph.read_node_types({0, graph.nodes()}, labels);
    return text + graph.read_node_names(graph.name_bytes()) + graph.read_edge_types().packed() +
           testing::PrintToString(std::tie(rows.traits.directed, rows.targets, rows.typed.types));
}

/// Flips bits in, and cuts each fixture at, one place in every `stride` bytes.
void sweep(std::size_t stride) {
    const TempDir dir;
    std::size_t files = 0;
    for (const auto& entry : std::filesystem::directory_iterator(fixtures)) {
        if (entry.path().extension() != ".h5") continue;
        SCOPED_TRACE(entry.path());
        ++files;
        const std::string whole = read_file(entry.path());
        const std::string format = io::stored_format_name(entry.path()).value();
        const auto content = [&](const std::string& bytes) {
            std::filesystem::remove(dir.path("damaged"));
            const std::string path = dir.write("damaged", bytes);
            return format == io::index_format.name ? index_content(path) : verified_content(path, format);
        };
        const std::string expected = content(whole);
        std::mt19937 random(std::accumulate(whole.begin(), whole.end(), 0U));
        for (std::size_t at = random() % stride; at < whole.size(); at += stride) {
            EXPECT_THAT([&] { return content(whole.substr(0, at)); }, fails_with("damaged: "))
                << "cut at " << at;
            std::string flipped = whole;
            flipped[at] = static_cast<char>(flipped[at] ^ (random() % 2 == 0 ? 0xff : 1 << random() % 8));
            try {
                EXPECT_TRUE(content(flipped) == expected) << "byte " << at;
            } catch (const Error& error) {
                EXPECT_THAT(error.what(), testing::HasSubstr("damaged: ")) << "byte " << at;
            }
        }
    }
    EXPECT_GE(files, 19U);
}

TEST(StoredDamage, GivesAnErrorOrTheRightAnswer) {
    sweep(61);
}

// It takes minutes: run it with --gtest_also_run_disabled_tests.
TEST(StoredDamage, DISABLED_GivesAnErrorOrTheRightAnswerAtEveryByte) {
    sweep(1);
}

}  // namespace
}  // namespace chromawalk::test

#include <gmock/gmock.h>

#include "chromawalk/io/learn/embedding_output.hpp"
#include "chromawalk/io/learn/inputs.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;
using namespace std::string_literals;

io::Log& quiet() {
    static io::Log log(io::Log::Level::silent);
    return log;
}

graph::Names names_of(std::initializer_list<std::string_view> list) {
    graph::Names names;
    for (const std::string_view name : list) names.insert(name);
    return names;
}

std::string spelled(const io::NodeVectors& vectors) {
    std::string text;
    for (std::uint32_t row = 0; row < vectors.names.size(); ++row) {
        text += vectors.names[row];
        for (const float value : vectors.values[row]) text += fmt::format(" {}", value);
        text += ';';
    }
    return text;
}

/// What `read` makes of a file, or its error from the file's name on.
template <class Read>
std::string outcome_of(std::string_view content, Read read) {
    const TempDir dir;
    try {
        return read(dir.write("input", content));
    } catch (const Error& error) {
        return error.what() + dir.path().size() + 1;
    }
}

std::string vectors_in(std::string_view content) {
    return outcome_of(content,
                      [](const std::string& path) { return spelled(io::read_node_vectors(path, quiet())); });
}

std::string labels_in(std::string_view content) {
    return outcome_of(content, [](const std::string& path) {
        const graph::Names nodes = names_of({"a", "b", "c"});
        const learn::NodeLabels labels = io::read_node_labels(path, nodes, quiet());
        std::string text;
        for (std::size_t place = 0; place < labels.nodes.size(); ++place) {
            text += nodes[labels.nodes[place]];
            for (const std::uint32_t label : labels.of_nodes[place])
                text += fmt::format("/{}", labels.classes[label]);
            text += ';';
        }
        return text;
    });
}

TEST(NodeVectors, EverySpellingGivesTheSameTable) {
    for (const std::string_view content : {
             "a\t1\t-0.5\nb\t2\t3\n",
             "2 2\na 1 -0.5 \nb 2e0 +3\n",
             "node,x,y\r\na,1,-0.5\r\n\r\nb,2,3\r\n",
             "\xef\xbb\xbfsep=;\nMy features\nnode;x;y\na;1;-0,5\nb;2;3\n",
             "x,y,gene\n1,−0.5,a\n2,3,b\n",
             ",0,1\na,1,-0.5\nb,2,3\n",
             "gene\tt0\t24\na\t1\t-0.5\nb\t2\t3\n",
             "\"\",\"node\",\"x\",\"y\"\n\"1\",\"a\",1,-0.5\n\"2\",\"b\",2,3\n",
             "\"x\" \"y\"\n\"a\" 1 -0.5\n\"b\" 2 3\n",
             "\"node\" \"x\" \"y\"\n\"1\" \"a\" 1 -0.5\n\"2\" \"b\" 2 3\n",
             "# made by hand\n,a,1,-0.5\n,b,2,3\n",
         }) {
        EXPECT_EQ(vectors_in(content), "a 1 -0.5;b 2 3;") << content;
    }
    EXPECT_EQ(vectors_in("2 1\n7 5\n8 6\n"), "7 5;8 6;");
    EXPECT_EQ(vectors_in("0 1\n1 5\n2 6\n"), "0 1;1 5;2 6;");
}

TEST(NodeVectors, FaultsAreNamedWithTheirLine) {
    EXPECT_THAT(vectors_in("a 1 2\nb 1 2\nc 1\n"),
                HasSubstr("input:3: the row has 1 value, but line 1 has 2"));
    EXPECT_THAT(vectors_in("3 2\na 1 2\nb 1 2\n"),
                HasSubstr("input:3: there are 2 vectors, but line 1 announces 3"));
    EXPECT_THAT(vectors_in("a,1,2\nb,NA,2\n"), HasSubstr("input:2: a value is missing"));
    EXPECT_THAT(vectors_in("a,1,2\nb,1,inf\n"), HasSubstr("input:2: 'inf' is not a finite number"));
    EXPECT_THAT(vectors_in("a,1,2\nb,1,1e60\n"), HasSubstr("input:2: '1e60' is out of range"));
    EXPECT_THAT(vectors_in("a\t1\t2\nb\t1,234\t2\n"),
                HasSubstr("input:2: '1,234' may have decimals or thousands"));
    EXPECT_THAT(vectors_in("a,1,2\na,1,2\n"), HasSubstr("input:2: 'a' has a row already"));
    EXPECT_THAT(vectors_in("node,x\n"), HasSubstr("input: there are no vectors"));
    EXPECT_THAT(vectors_in(""), HasSubstr("input: there are no vectors"));
}

TEST(NodeVectors, NumpyArraysAreReadInEitherOrderAndRefusedWhenCut) {
    const auto array = [](std::string_view header, std::string_view data) {
        return fmt::format("{}{:64}{}", "\x93NUMPY\x01\x00\x40\x00"s, header, data);
    };
    const std::array<double, 4> values{1, 2, 3, 4};
    const std::string_view data(reinterpret_cast<const char*>(values.data()), sizeof values);
    const std::string by_column = array("{'descr': '<f8', 'fortran_order': True, 'shape': (2, 2), }", data);
    EXPECT_EQ(vectors_in(by_column), "0 1 3;1 2 4;");
    EXPECT_THAT(vectors_in(by_column.substr(0, by_column.size() - 1)), HasSubstr("cut off"));
    EXPECT_THAT(vectors_in(array("{'descr': '<i8', 'shape': (2, 2)}", data)), HasSubstr("not of float32"));
    EXPECT_THAT(vectors_in(array("{'descr': '<f8', 'shape': (4,)}", data)), HasSubstr("not a matrix"));
}

TEST(NodeVectors, EveryFormatKeepsAllNamesAndBits) {
    io::NodeVectors vectors{names_of({"a b", "a%20b", "50%", "\"x", "#1", "é\tz", "%25"}), {7, 3}};
    for (std::size_t row = 0; row < 7; ++row) learn::Random(1, row).fill(vectors.values[row], 1e-3F);
    const TempDir dir;
    for (const std::string& path :
         {dir.path("v.txt"), dir.path("v.txt.gz"), dir.path("v.npy"), dir.path("v.h5")}) {
        io::EmbeddingOutput(path).write(vectors.names, vectors.values, {}, Workers(2), quiet());
        EXPECT_EQ(spelled(io::read_node_vectors(path, quiet())), spelled(vectors)) << path;
    }
    EXPECT_EQ(read_file(dir.path("v.names.txt")), "a%20b\na%2520b\n50%\n\"x\n#1\né%09z\n%2525\n");
}

TEST(NodeVectors, AMissingNodeIsRefusedOrGetsTheMean) {
    const auto read = [](io::Missing missing) {
        return outcome_of("b 1\nA 5\nc 2\n", [&](const std::string& path) {
            const graph::Names nodes = names_of({"a", "b", "c"});
            return spelled({nodes, io::read_vectors_of(nodes, path, missing, quiet())});
        });
    };
    EXPECT_EQ(read(io::Missing::use_mean), "a 1.5;b 1;c 2;");
    EXPECT_THAT(read(io::Missing::refuse),
                HasSubstr("no row for 1 of the graph's 3 nodes, such as 'a' (did you mean 'A'?)"));
}

TEST(NodeLabels, SeveralLabelsComeInAnyLayout) {
    for (const std::string_view content :
         {"b\ty\na\tx\nb\tx\nc\tNA\n", "a x\nb x y\nzzz x\n", "node,label\na,x\nb,y | x\nc,\n",
          "id;label1;label2;note\na;x;;old\nb;x;y;new\n", "class,gene\nx,a\nx|y,b\n",
          "family,gene\nx,a\nx|y,b\n#N/A,c\n", "sample,x,y\na,1,0\nb,1,1\nc,0,0\n",
          "node,x,y\na,True,False\nb,True,True\n", "node,x,y\na,1.0,0.0\nb,1.0,1.0\n",
          "node\tfamily\ttype\na\tx\told\nb\tx|y\tnew\n"}) {
        EXPECT_EQ(labels_in(content), "a/x;b/x/y;") << content;
    }
    EXPECT_THAT(labels_in("A\tx\n"),
                HasSubstr("input:1: there is no node 'A' (did you mean 'a'?), and nothing can be used"));
}

}  // namespace
}  // namespace chromawalk::test

#include <algorithm>

#include "chromawalk/io/learn/inputs.hpp"
#include "chromawalk/io/learn/node_vectors.hpp"
#include "fuzz/target.hpp"

namespace chromawalk::fuzz {
namespace {

using namespace std::string_literals;

graph::Names labelled_nodes() {
    graph::Names names;
    for (const char* name : {"a", "b", "c"}) names.insert(name);
    return names;
}

void read_vectors(std::string_view bytes) {
    io::Log log(io::Log::Level::silent);
    const io::NodeVectors read = io::read_node_vectors(file_of(bytes), log);
    expect(read.names.size() == read.values.rows(), "each row has a name");
    for (std::uint32_t row = 0; row < read.names.size(); ++row) expect_name(read.names[row]);
}

const Target vectors("vectors", read_vectors,
                     {"2 2\na%20b 0.5 -1\nc 1e-3 2\n", "node;x;y\na;0,5;-1\nb;2;3\n",
                      "\"\",\"node\",\"0\"\n\"1\",a,1\n\"2\",b,2\n"});

const Target numpy(
    "numpy", read_vectors,
    {"\x93NUMPY\1\0\x37\0{'descr': '<f4', 'fortran_order': True, 'shape': (2,1)}\0\0\x80\x3f\0\0\0\x40"s});

void read_labels(std::string_view bytes) {
    io::Log log(io::Log::Level::silent);
    const learn::NodeLabels read = io::read_node_labels(file_of(bytes), labelled_nodes(), log);
    expect(read.nodes.size() == read.of_nodes.size(), "each node has its labels");
    for (const auto& own : read.of_nodes) {
        expect(!own.empty() && std::ranges::max(own) < read.classes.size(), "a label is a class");
    }
}

const Target labels_target("labels", read_labels,
                           {"a\tx|y\nb\tNA\nz\tx\n", "note,class1,id,class2\n,x,a,y\n,x,b\n"});

void read_pairs(std::string_view bytes) {
    io::Log log(io::Log::Level::silent);
    const std::vector<io::NamedPair> read = io::read_pairs(file_of(bytes), labelled_nodes(), log);
    expect(std::ranges::any_of(read, &io::NamedPair::known), "a pair is known");
}

const Target pairs("pairs", read_pairs, {"a b\nb z\n", "Pairs\nweight,target,source\n1,a,b\n"});

}  // namespace
}  // namespace chromawalk::fuzz

#include "chromawalk/mpi/learn/from_root.hpp"

#include <utility>

#include "chromawalk/io/learn/inputs.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {

void share_from_root(Cluster& cluster, learn::Matrix& matrix) {
    const std::uint64_t rows = cluster.max(matrix.rows());
    matrix.reshape(rows, cluster.max(matrix.columns()));
    cluster.sum(matrix.padded());
}

learn::Matrix load_vectors(Job& job, const graph::Names& nodes, const std::string& path,
                           io::Missing missing) {
    learn::Matrix vectors;
    if (job.cluster.is_root()) vectors = io::read_vectors_of(nodes, path, missing, job.log);
    share_from_root(job.cluster, vectors);
    return vectors;
}

learn::NodeLabels load_labels(Job& job, const graph::Names& nodes, const std::string& path) {
    learn::NodeLabels labels;
    if (job.cluster.is_root()) labels = io::read_node_labels(path, nodes, job.log);
    std::vector<learn::NodeLabels::Member> members;
    for (std::size_t place = 0; place < labels.nodes.size(); ++place) {
        for (const std::uint32_t label : labels.of_nodes[place])
            members.push_back({labels.nodes[place], label});
    }
    graph::Names classes;
    classes.insert_packed(job.cluster.broadcast(labels.classes.packed()));
    return learn::NodeLabels::of(std::move(classes), allgatherv(job.cluster, std::move(members)));
}

}  // namespace chromawalk::mpi

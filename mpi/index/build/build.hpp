#pragma once

#include <string>

#include "chromawalk/io/index/gather_inputs.hpp"
#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/index/build/graph/graph_options.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct BuildOptions {
    io::InputRequest inputs;
    kmer::KmerSpec spec;
    io::IndexOptions index;
    io::IndexLayers layers;  // which to make, and the error that counts may have
    bool complete_graph = false;
    bool compact = false;

    std::string output;
    std::string work_dir;     // "": beside the output
    std::string scratch_dir;  // "": the work folder
    std::string report;       // "": none
    bool keep_work = false;
    GraphLimits limits;
};

/// Collective. Builds an index from sequences, KMC databases and other indexes. Stages that an earlier run of
/// the same command has committed are reused.
void build_index(Job& job, const BuildOptions& options);

}  // namespace chromawalk::mpi

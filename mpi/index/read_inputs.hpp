#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "chromawalk/io/index/gather_inputs.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Collective. The root looks at the files and reads the tables, which may be streams, and tells the other
/// ranks.
[[nodiscard]] io::Inputs share_inputs(Job& job, const io::InputRequest& request, kmer::KmerSpec spec);

/// Where in the inputs a label's name stands.
struct Origin {
    std::uint64_t input;
    std::uint64_t line;

    friend auto operator<=>(const Origin&, const Origin&) = default;
};

/// What read_inputs calls, from any thread.
struct InputHandlers {
    /// On the rank that reads a name.
    std::function<annotation::Label(std::string_view name, Origin origin)> number_label;

    /// On whichever rank has time for the batch.
    std::function<void(const io::SequenceBatch& batch, unsigned worker)> take_batch;
};

/// Collective. Each input is read by one thread of one rank, and batches are dealt out so that all have work,
/// even if there is just one file. Reading overlaps with the work on the batches before.
void read_inputs(Job& job, const io::Inputs& inputs, kmer::KmerSpec spec, const InputHandlers& handlers);

}  // namespace chromawalk::mpi

#pragma once

namespace chromawalk::mpi {

/// Whether this process is to start MPI.
[[nodiscard]] bool started_by_launcher();

/// Throws if a launcher has announced several tasks, but the world has one rank: each task would do all the
/// work alone, and write the same files.
void refuse_singletons(unsigned ranks);

/// Before MPI starts. Settings that the user has made stay.
void tune_mpi();

}  // namespace chromawalk::mpi

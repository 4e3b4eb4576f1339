#pragma once

namespace chromawalk::mpi {

/// Whether this process is to start MPI.
[[nodiscard]] bool started_by_launcher();

/// Throws if a launcher has announced several tasks but the world has one rank, unless they are meant to be
/// `independent`: each would do all the work, and write the same files. Also throws if those are joined.
void check_launch(unsigned ranks, bool independent);

/// Before MPI starts. Settings that the user has made stay.
void tune_mpi();

}  // namespace chromawalk::mpi

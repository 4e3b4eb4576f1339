#include "chromawalk/mpi/runtime/launcher.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/system/machine.hpp"

namespace chromawalk::mpi {

bool started_by_launcher() {
    return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"},
                               [](const char* name) { return io::environment_number(name).has_value(); });
}

void check_launch(unsigned ranks, bool independent) {
    if (ranks > 1 && independent) {
        throw Error(
            Status::bad_usage,
            "--independent-tasks: MPI has joined these tasks into one job (start them with srun --mpi=none)");
    }
    if (ranks > 1 || independent) return;
    // The innermost launcher counts: `mpirun -n 1` within a Slurm step means one task.
    for (const char* name :
         {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"}) {
        const auto tasks = io::environment_number(name);
        if (!tasks) continue;
        if (*tasks <= 1) return;
        throw Error(
            Status::bad_usage,
            fmt::format("the launcher started {} tasks ({}), but MPI sees only this one, so each would do "
                        "all the work (use srun --mpi=pmix, or the mpirun of the MPI that chromawalk was "
                        "built with; if the tasks are meant to work apart, pass --independent-tasks)",
                        *tasks, name));
    }
}

// On one node Open MPI needs shared memory only, and probing for networks costs a fifth of a second.
void tune_mpi() {
    const auto ranks = io::environment_number("OMPI_COMM_WORLD_SIZE");
    if (ranks && ranks == io::environment_number("OMPI_COMM_WORLD_LOCAL_SIZE"))
        setenv("OMPI_MCA_pml", "ob1", 0);
}

}  // namespace chromawalk::mpi

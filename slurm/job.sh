# shellcheck shell=bash
# Sourced by the batch scripts beside it. Finds the program, reads the allocation, and launches the ranks.

here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
program=${CHROMAWALK:-$(PATH=$PATH:$SLURM_SUBMIT_DIR/build:$here/../build:$here/../../../bin \
    command -v chromawalk || true)}
: "${program:?not found: set CHROMAWALK to the path of chromawalk}"

nodes=$SLURM_JOB_NUM_NODES
# The list reads like "64(x3),48". The smallest node decides.
cpus=$(tr , '\n' <<<"$SLURM_JOB_CPUS_PER_NODE" | cut -d '(' -f 1 | sort -n | sed -n 1p)

# mpirun notices a node that has fallen silent only by TCP keepalive, by default after eight minutes. This makes it
# 60 + 6 × 10 seconds. A value from the environment or from one of Open MPI's parameter files stays.
shorten_keepalive() {
    local sources setting name
    sources=$(ompi_info --parsable --level 9 --param oob tcp 2>/dev/null | grep :source: || true)
    for setting in time=60 intvl=10 probes=6; do
        name=oob_tcp_keepalive_${setting%=*}
        [[ -v OMPI_MCA_$name || $sources == *":$name:source:file"* ]] || export "OMPI_MCA_$name=${setting#*=}"
    done
}

# Either takes -n RANKS.
if [[ $(srun --mpi=list 2>&1) == *pmix* && ${CHROMAWALK_LAUNCHER:-} != mpirun ]]; then
    launcher=(srun --mpi=pmix --kill-on-bad-exit)
else
    launcher=(mpirun --map-by node --bind-to none)
    shorten_keepalive
fi

# Each of the next three sets `chromawalk`, an array that starts the program on all ranks, and `threads`.
ranks_as_requested() {
    local ranks=${SLURM_NTASKS:-$((nodes * ${SLURM_NTASKS_PER_NODE:-1}))}
    threads=${SLURM_CPUS_PER_TASK:-$((cpus / ((ranks + nodes - 1) / nodes)))}
    ((threads > 0)) || threads=1
    [[ ${launcher[0]} != srun ]] || launcher+=(--cpus-per-task="$threads")
    chromawalk=("${launcher[@]}" -n "$ranks" "$program")
}

one_rank_per_node() {
    [[ ${launcher[0]} != srun ]] || launcher+=(--ntasks-per-node=1)
    SLURM_NTASKS=$nodes SLURM_CPUS_PER_TASK=$cpus ranks_as_requested
}

# several_ranks_per_node ARGUMENT...: unless the user has chosen a layout, or the threads or memory of a rank.
several_ranks_per_node() {
    local chosen=${SLURM_NTASKS:-}${SLURM_NTASKS_PER_NODE:-}${SLURM_CPUS_PER_TASK:-}
    local each=$((cpus / ${CHROMAWALK_CPUS_PER_RANK:-4}))
    if [[ -n $chosen || " $*" =~ \ (-t|--threads|--memory) ]] || ((each < 2)); then
        ranks_as_requested
        return
    fi
    [[ ${launcher[0]} != srun ]] || launcher+=(--ntasks-per-node="$each")
    SLURM_NTASKS_PER_NODE=$each ranks_as_requested
}

# launch COMMAND ARGUMENT...: of an option that is given twice, the later value wins.
launch() { exec "${chromawalk[@]}" "$1" --threads "$threads" "${@:2}"; }

# resuming COMMAND...: passes on Slurm's warning of the wall time, and requeues the job if the command stops for it.
resuming() {
    local child='' warned=0 status=0
    trap 'warned=1; kill -USR1 "$child" 2>/dev/null || true' USR1
    # Bash runs a trap only between commands, or during `wait`.
    "$@" &
    child=$!
    while kill -0 "$child" 2>/dev/null; do wait "$child" || true; done
    wait "$child" || status=$?

    # When the first rank stops, the launcher may kill the others and report that signal instead of 75.
    if ((warned && status > 128)); then status=75; fi

    # A cancelled job is no longer RUNNING, and must stay cancelled.
    if ((status == 75)) && [[ $(squeue -h -j "$SLURM_JOB_ID" -o %T) == RUNNING ]]; then
        if ((${SLURM_RESTART_COUNT:-0} < ${CHROMAWALK_MAX_REQUEUES:-10})); then
            echo "chromawalk: stopped early; requeueing job $SLURM_JOB_ID to resume" >&2
            scontrol requeue "$SLURM_JOB_ID"
        else
            echo "chromawalk: out of requeues (to resume, submit again with the same work folder)" >&2
        fi
    fi
    return "$status"
}

#include "chromawalk/mpi/runtime/job.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "chromawalk/io/system/machine.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {
namespace {

/// The cores of this rank, each divided among the ranks that may run on it.
unsigned granted_threads(Cluster& cluster) {
    const std::vector<unsigned> own = io::allowed_cpus();
    const std::vector<std::string> neighbours = cluster.gather_on_node(pack(own));
    std::map<unsigned, unsigned> users;
    for (const std::string& cpus : neighbours) {
        for (const unsigned cpu : unpack<std::vector<unsigned>>(cpus)) ++users[cpu];
    }
    double share = 1e-6;
    for (const unsigned cpu : own) share += 1.0 / users[cpu];

    auto threads = static_cast<std::uint64_t>(share);
    if (const auto quota = io::cpu_quota())
        threads = std::min<std::uint64_t>(threads, *quota / neighbours.size());
    if (const auto cpus = io::environment_number("SLURM_CPUS_ON_NODE"))
        threads = std::min(threads, *cpus / neighbours.size());
    return static_cast<unsigned>(cluster.min(std::max<std::uint64_t>(threads, 1)));
}

/// A tenth is left to the launcher, the page cache and the rest of the job.
std::uint64_t granted_memory(Cluster& cluster) {
    return cluster.min(io::granted_memory() / 10 * 9 / cluster.gather_on_node("").size());
}

io::Log::Level log_level(const Cluster& cluster, const Resources& resources) {
    if (!cluster.is_root()) return io::Log::Level::silent;
    if (resources.keeps_warnings) return io::Log::Level::kept;
    return resources.quiet ? io::Log::Level::warnings : io::Log::Level::all;
}

}  // namespace

Job::Job(Cluster& world, const Resources& resources)
    : cluster(world),
      log(log_level(world, resources)),
      workers(resources.threads ? *resources.threads : granted_threads(world), [this] { poll(); }),
      memory(resources.memory ? *resources.memory : granted_memory(world), workers.count(), world.size()),
      pages(memory.waiting()),
      poll_caller_(resources.poll),
      is_cap_given_(resources.memory.has_value()),
      at_start_(usage()) {
    if (!resources.scratch_dir.empty()) spill_to(resources.scratch_dir);
}

void Job::spill_to(const std::string& folder, bool is_known_shared) {
    pages.spill_to(folder);
    const bool is_cluster_job = cluster.nodes().size() > 1 || io::environment_number("SLURM_JOB_ID");
    if ((is_known_shared && cluster.nodes().size() > 1) || (is_cluster_job && io::is_on_network(folder))) {
        log.warn(
            "{}: scratch files would lie on shared storage, which is slow for them (name a disk of each node "
            "with --scratch-dir)",
            folder);
    }
}

Usage Job::usage() const {
    Usage now = Usage::of_this_rank(cluster);
    now.counts[Usage::bytes_spilled] = pages.bytes_spilled();
    now.counts[Usage::bytes_held] = bytes_held_;
    return now;
}

StageCost Job::cost_so_far() {
    StageCost cost{.name = "total", .seconds = log.seconds()};
    cost.measure(cluster, at_start_, usage(), io::peak_resident_bytes());
    return cost;
}

void Job::require_memory(std::uint64_t bytes, std::string_view purpose) {
    if (bytes > memory.usable() && is_cap_given_) memory.refuse(bytes, purpose);
    memory.raise_to(bytes);
    pages.set_limit(memory.waiting());
}

void Job::set_aside(std::uint64_t bytes) {
    memory.set_aside(bytes);
    pages.set_limit(memory.waiting());
}

void Job::poll() {
    constexpr double seconds_between_samples = 0.02;
    cluster.poll();
    if (poll_caller_) poll_caller_();
    if (log.seconds() - last_sample_ < seconds_between_samples) return;
    last_sample_ = log.seconds();
    stage_peak_ = std::max(stage_peak_, io::resident_bytes());
}

void Job::stage(const std::string& name, const std::function<bool()>& work) {
    const io::Stopwatch clock;
    const Usage before = usage();
    const std::uint64_t earlier_peak = io::peak_resident_bytes();
    const std::uint64_t outer_peak = std::exchange(stage_peak_, io::resident_bytes());
    const std::string outer = std::exchange(activity_, activity_.empty() ? name : activity_ + '/' + name);
    std::vector<StageCost> earlier = std::exchange(stages_, {});

    StageCost cost{.name = name, .reused = !work(), .parts = std::exchange(stages_, std::move(earlier))};
    if (outer.empty()) pages.trim();  // the parts of a stage reuse the pages, whose first touch is slow

    // The system knows the peak of the whole run only. Where this stage did not set it, samples stand in.
    const std::uint64_t peak = io::peak_resident_bytes();
    cost.measure(cluster, before, usage(), peak > earlier_peak ? peak : stage_peak_);
    cost.seconds = clock.seconds();
    stages_.push_back(cost);

    if (cost.reused) {
        log.info("stage {}: reused", activity_);
    } else {
        const std::uint64_t spilled = cost.total[Usage::bytes_spilled];
        log.info("stage {}: {:.2f} s, {}{}", activity_, cost.seconds, io::show_bytes(cost.peak_bytes),
                 spilled == 0 ? "" : fmt::format(", spilled {}", io::show_bytes(spilled)));
    }
    activity_ = outer;
    stage_peak_ = std::max(stage_peak_, outer_peak);
}

void Job::for_each_of_share(std::uint64_t tasks, const Workers::Task& run) {
    const Range own = cluster.share({0, tasks});
    workers.for_each(own.size(), [&](std::size_t task, unsigned worker) {
        if (worker == 0) progress(task, own.size());
        run(own.begin + task, worker);
    });
}

void Job::finish() {
    const std::uint64_t peak = cluster.max(io::peak_resident_bytes());
    const std::string threads = io::show_count(workers.count(), "thread");
    if (cluster.size() == 1) {
        log.info("done in {:.2f} s on {}; peak memory {}", log.seconds(), threads, io::show_bytes(peak));
    } else {
        log.info("done in {:.2f} s on {} ranks of {}; peak memory {} per rank", log.seconds(), cluster.size(),
                 threads, io::show_bytes(peak));
    }
}

}  // namespace chromawalk::mpi

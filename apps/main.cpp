#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <optional>

#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/sequence/cram_reference.hpp"
#include "chromawalk/io/system/temporary_files.hpp"
#include "commands.hpp"

namespace chromawalk::apps {
namespace {

void run(mpi::Cluster& cluster, int argc, const char* const* argv) {
    CommandLine line;
    add_build(line.root());
    add_query(line.root());
    add_locate(line.root());
    add_stats(line.root());
    add_check(line.root());
    add_convert(line.root());
    add_merge(line.root());
    add_export(line.root());
    add_similarity(line.root());
    add_associate(line.root());
    add_graph(line.root());
    add_walk(line.root());
    add_rwr(line.root());
    add_embed(line.root());
    add_predict(line.root());
    add_plot(line.root());
    add_overlap(line.root());
    line.run(cluster, argc, argv);
}

void prepare_process() {
    // A closed pipe and a file size limit are reported by the write that meets them.
    for (const int number : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(number, SIG_IGN));

    // A result file would otherwise take the number of a closed stream, and the log would be written into it.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }

    io::remove_marked_files_on_signals();
    io::prepare_htslib();

    // Left to adapt, glibc keeps up to 64 MB of freed memory per thread, which no memory cap could foresee.
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TRIM_THRESHOLD, 8 << 20);
}

}  // namespace
}  // namespace chromawalk::apps

int main(int argc, char** argv) {
    using namespace chromawalk;
    apps::prepare_process();
    std::optional<mpi::Cluster> cluster;
    try {
        cluster.emplace().run([&] { apps::run(*cluster, argc, argv); });
        return 0;
    } catch (const Error& error) {
        if (error.status() != Status::ok && (!cluster || cluster->is_root())) {
            static_cast<void>(
                std::fprintf(stderr, "chromawalk: %s\n", error.what()));  // It may be a closed pipe.
        }
        if (cluster) cluster->exit(error.status());
        return static_cast<int>(error.status());
    }
}

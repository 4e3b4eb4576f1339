#include "chromawalk/mpi/learn/share.hpp"

#include <utility>

#include "chromawalk/mpi/arrays.hpp"

namespace chromawalk::mpi {

void share_from_root(Cluster& cluster, learn::Matrix& matrix) {
    const std::uint64_t rows = cluster.max(matrix.rows());
    matrix.reshape(rows, cluster.max(matrix.columns()));
    cluster.sum(matrix.padded());
}

std::vector<std::vector<learn::Comparison>> test_holdouts(
    Job& job, unsigned holdouts, std::size_t tasks,
    const std::function<std::vector<learn::Comparison>(unsigned)>& test) {
    std::vector<std::vector<learn::Comparison>> results(tasks);
    job.stage("holdouts", [&] {
        const Range own = job.cluster.share({0, holdouts});
        for (auto index = static_cast<unsigned>(own.begin); index < own.end; ++index) {
            job.log.info("holdout {} of {}", index + 1, holdouts);
            const std::vector<learn::Comparison> found = test(index);
            for (std::size_t task = 0; task < tasks; ++task) results[task].push_back(found[task]);
        }
        for (auto& list : results) list = concatenate(job.cluster, std::move(list));
        return true;
    });
    return results;
}

}  // namespace chromawalk::mpi

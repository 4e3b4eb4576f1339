#pragma once

#include <string>
#include <string_view>

#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::test {

/// The ranks on which every test of this folder runs.
mpi::Cluster& world();

/// Collective. A job that logs nothing but warnings.
inline mpi::Job make_job(unsigned threads = 2, std::uint64_t memory = std::uint64_t{1} << 30) {
    return {world(), {threads, memory, true}};
}

/// A folder that all ranks see. Making it, writing to it and removing it are collective.
class SharedDir {
public:
    SharedDir();
    ~SharedDir();
    SharedDir(const SharedDir&) = delete;
    SharedDir& operator=(const SharedDir&) = delete;

    [[nodiscard]] std::string path(std::string_view name = "") const {
        return folder_ + "/" + std::string(name);
    }
    std::string write(std::string_view name, std::string_view content) const;

private:
    std::string folder_;
};

}  // namespace chromawalk::test

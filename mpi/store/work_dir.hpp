#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// Stands for all that a job's results depend on.
class Fingerprint {
public:
    template <class... Values>
    void add(const Values&... values) {
        ((hash_ = mix(hash_, hash_text(fmt::format("{}", values)))), ...);
    }

    void add(const io::Attributes& attributes) {
        for (const auto& attribute : attributes) {
            std::visit([&](const auto& value) { add(attribute.first, value); }, attribute.second);
        }
    }

    [[nodiscard]] std::string digest() const {
        return fmt::format("{}-{:016x}", io::program_version(), hash_);
    }

private:
    std::uint64_t hash_ = 0;
};

/// A shared folder in which each stage of a job commits one HDF5 file, so that the same command can resume on
/// any number of ranks. One job at a time holds it. Files that are not ours are never touched.
class WorkDir {
public:
    /// Collective. `fingerprint` stands for the inputs and options; `stages` are all names that this kind of
    /// job uses, and `stepped` those of its Steps.
    WorkDir(Job& job, std::string path, std::string fingerprint, std::vector<std::string> stages,
            std::vector<std::string> stepped = {});

    /// Removes the folder again if the job has left nothing to resume from.
    ~WorkDir();
    WorkDir(const WorkDir&) = delete;
    WorkDir& operator=(const WorkDir&) = delete;

    /// Collective. The stage's file: the one that is there if it is whole and of this job, else a new one
    /// that `make` fills. One that will be read through PagedDatasets should have pages.
    [[nodiscard]] io::StoreReader stage(const std::string& name, const std::function<void(SharedFile&)>& make,
                                        bool has_pages = false);

    // Call these when no rank needs the files any more.
    void discard_steps(const std::string& stepped);
    void discard();

private:
    friend class Steps;

    [[nodiscard]] std::string file_of(const std::string& stage) const;
    [[nodiscard]] std::string file_of(const std::string& stepped, std::size_t step) const;

    /// The files that the steps of one name have in the folder, whole or begun, from `first` on.
    [[nodiscard]] std::vector<std::string> step_files(const std::string& stepped,
                                                      std::size_t first = 0) const;
    [[nodiscard]] std::vector<std::string> all_files() const;

    void acquire();
    void discard_other_work();

    // Collective.
    [[nodiscard]] std::optional<io::StoreReader> open_if_whole(const std::string& path);
    [[nodiscard]] io::StoreReader commit(const std::string& path,
                                         const std::function<void(SharedFile&)>& make,
                                         bool has_pages = false);

    Job& job_;
    std::string path_;
    std::string fingerprint_;
    std::vector<std::string> stages_;
    std::vector<std::string> stepped_;
    io::Descriptor lock_;  // on the root
};

}  // namespace chromawalk::mpi

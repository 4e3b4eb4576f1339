#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "chromawalk/core/coordinates/coordinates.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// This rank's share of the coordinates of an index that a build takes in. Records whose labels are dropped
/// are left out, and positions count the others alone.
class StoredRecords {
public:
    using VisitRecord =
        std::function<void(const coordinates::Record& record, std::string_view name, unsigned worker)>;
    using VisitStep = std::function<void(const coordinates::Step& step, unsigned worker)>;

    /// Collective. `renumbered` maps the labels.
    StoredRecords(Job& job, const io::IndexFile& file, std::span<const annotation::Label> renumbered);

    /// Of all ranks.
    [[nodiscard]] std::uint64_t letters() const { return letters_; }

    void for_each(const VisitRecord& visit_record, const VisitStep& visit_step) const;

private:
    /// Calls `visit(record, the positions that the task has of it, cursor)` for the records that are kept.
    template <class Visit>
    void for_each_kept(std::uint64_t task, Visit visit) const;

    Job& job_;
    const io::IndexFile& file_;
    std::span<const annotation::Label> renumbered_;
    coordinates::Coordinates coordinates_;
    Range tasks_;
    std::vector<std::uint64_t> firsts_;  // the new position at which each of them starts
    std::uint64_t letters_ = 0;
};

}  // namespace chromawalk::mpi

#pragma once

#include <string>

#include "../command_line.hpp"
#include "chromawalk/mpi/overlap/load.hpp"

namespace chromawalk::apps {

/// What all overlap commands take.
class OverlapInput {
public:
    void add_to(Command& command, const overlap::HitRules& defaults = {});

    /// After parsing.
    [[nodiscard]] mpi::OverlapSource source() const;

private:
    mpi::OverlapSource source_;
    std::string representation_;
};

void add_overlap_stats(Command parent);
void add_overlap_convert(Command parent);
void add_overlap_layout(Command parent);
void add_overlap_check_walk(Command parent);

}  // namespace chromawalk::apps

#pragma once

#include <cstdint>
#include <optional>

#include "../command_line.hpp"
#include "chromawalk/core/walk/plan.hpp"

namespace chromawalk::apps {

/// The options that decide which walks are taken.
class WalkOptions {
public:
    void add_to(Command& command);

    [[nodiscard]] walk::Plan plan(const CommonOptions& common) const;

private:
    walk::Plan plan_;
    std::optional<unsigned> max_neighbours_;
};

}  // namespace chromawalk::apps

#include "walk_options.hpp"

namespace chromawalk::apps {

void WalkOptions::add_to(Command& command) {
    using walk::Plan;
    command.option("--length", plan_.length, "Nodes in a walk; fewer at a dead end")
        .between(1, Plan::max_length);
    command.option("--walks-per-node", plan_.walks_per_node, "Walks that start at each node").at_least(1);
    command.option("-p", plan_.p, "A step back weighs 1/p").between(1 / Plan::max_bias, Plan::max_bias);
    command.option("-q", plan_.q, "A step to a node not adjacent to the previous one weighs 1/q")
        .between(1 / Plan::max_bias, Plan::max_bias);
    command.option("--max-neighbours", max_neighbours_, "Approximate: choose among a sample of this many")
        .at_least(1);
}

walk::Plan WalkOptions::plan(const CommonOptions& common) const {
    walk::Plan plan = plan_;
    plan.seed = common.seed;
    plan.max_neighbours = max_neighbours_.value_or(plan.max_neighbours);
    return plan;
}

}  // namespace chromawalk::apps

#pragma once

#include "command_line.hpp"

// Each adds one command, and lives in the file of its name.
namespace chromawalk::apps {

void add_stats(Command parent);
void add_graph(Command parent);
void add_overlap(Command parent);

}  // namespace chromawalk::apps

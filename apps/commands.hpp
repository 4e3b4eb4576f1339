#pragma once

#include "command_line.hpp"

// Each adds one command, and lives in the file of its name.
namespace chromawalk::apps {

void add_build(Command parent);
void add_query(Command parent);
void add_locate(Command parent);
void add_stats(Command parent);
void add_check(Command parent);
void add_convert(Command parent);
void add_merge(Command parent);
void add_export(Command parent);
void add_similarity(Command parent);
void add_associate(Command parent);
void add_graph(Command parent);
void add_walk(Command parent);
void add_rwr(Command parent);
void add_embed(Command parent);
void add_predict(Command parent);
void add_plot(Command parent);
void add_overlap(Command parent);

}  // namespace chromawalk::apps

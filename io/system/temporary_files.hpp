#pragma once

#include <string>

namespace chromawalk::io {

/// $TMPDIR, or /tmp.
[[nodiscard]] std::string temporary_folder();

/// From now on, a signal that ends the process first removes the files that are marked. For a program's
/// main(), since it replaces the handlers of SIGHUP, SIGINT and SIGTERM.
void remove_marked_files_on_signals();

/// A process has few unfinished results at a time; beyond 16, a mark has no effect.
void mark_for_removal(const std::string& path);
void unmark_for_removal(const std::string& path);

}  // namespace chromawalk::io

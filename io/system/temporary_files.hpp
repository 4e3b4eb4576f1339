#pragma once

#include <string>

#include "chromawalk/io/system/descriptor.hpp"

namespace chromawalk::io {

/// $TMPDIR, or /tmp.
[[nodiscard]] std::string temporary_folder();

/// A scratch file that no kill leaves behind. `pattern` is a path that ends in XXXXXX. If the result is not
/// open, errno says why.
[[nodiscard]] Descriptor open_nameless_file(std::string pattern);

/// From now on, a signal that ends the process first removes the files that are marked. For a program's
/// main(), since it replaces the handlers of SIGHUP, SIGINT and SIGTERM.
void remove_marked_files_on_signals();

/// A process has few unfinished results at a time; beyond 16, a mark has no effect.
void mark_for_removal(const std::string& path);
void unmark_for_removal(const std::string& path);

}  // namespace chromawalk::io

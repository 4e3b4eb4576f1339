#pragma once

#include <string>
#include <string_view>

// The labels that files get from their names.
namespace chromawalk::io {

/// Such as .fa or .fq.gz.
[[nodiscard]] bool has_sequence_ending(std::string_view path);

/// A file's name without its folder and its format and compression endings; "stdin" for "-".
[[nodiscard]] std::string label_of_file(const std::string& path);

/// Whether their labels differ just by a 1 and a 2, or by words such as "forward" and "reverse".
[[nodiscard]] bool are_named_as_mates(const std::string& first, const std::string& second);

/// What the labels of two mates share: "a" for a_R1.fq and a_R2.fq. The first's, if they share nothing.
[[nodiscard]] std::string label_of_mates(const std::string& first, const std::string& second);

}  // namespace chromawalk::io

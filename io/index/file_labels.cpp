#include "chromawalk/io/index/file_labels.hpp"

#include <algorithm>
#include <filesystem>

#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/text/encoding.hpp"

namespace chromawalk::io {
namespace {

constexpr std::string_view compression_endings = "gz gzip bgz bgzf xz bz2 bzip2 zst zstd";
constexpr std::string_view format_endings =
    "fa fasta fna ffn frn fas fsa faa mfa fq fastq seq txt sam bam ubam cram";

bool strip_ending(std::string_view& name, std::string_view endings) {
    const std::size_t dot = name.rfind('.');
    if (dot == std::string_view::npos || dot == 0 || !is_among(name.substr(dot + 1), endings)) return false;
    name = name.substr(0, dot);
    return true;
}

std::string_view without_endings(std::string_view name) {
    while (strip_ending(name, compression_endings)) continue;
    strip_ending(name, format_endings);
    return name;
}

}  // namespace

bool has_sequence_ending(std::string_view path) {
    return without_endings(path).size() < path.size();
}

std::string label_of_file(const std::string& path) {
    if (path == "-") return "stdin";
    std::string label(without_endings(std::filesystem::path(path).filename().string()));
    ensure_utf8(label);
    return without_odd_spaces(label);
}

bool are_named_as_mates(const std::string& first, const std::string& second) {
    const Cells words = words_of(label_of_file(first));
    const Cells others = words_of(label_of_file(second));
    return std::ranges::equal(words, others, [](const std::string& word, const std::string& other) {
        return word == other ||
               (is_among(word, "1 f fwd forward left") && is_among(other, "2 r rev reverse right"));
    });
}

std::string label_of_mates(const std::string& first, const std::string& second) {
    std::string label = label_of_file(first);
    const std::string other = label_of_file(second);
    std::size_t shared = std::ranges::mismatch(label, other).in1 - label.begin();
    if (shared == label.size()) return label;
    while (shared > 0 && (label[shared] & 0xc0) == 0x80) --shared;  // within a character

    std::string_view stem = std::string_view(label).substr(0, shared);
    constexpr std::string_view marks = "_.- ";
    const std::size_t mark = stem.find_last_of(marks);
    if (mark != std::string_view::npos && is_among(stem.substr(mark + 1), "r read reads mate"))
        stem = stem.substr(0, mark);
    stem = stem.substr(0, stem.find_last_not_of(marks) + 1);
    if (!stem.empty()) label.resize(stem.size());
    return label;
}

}  // namespace chromawalk::io

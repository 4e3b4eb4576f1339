#include "chromawalk/io/walk/walk_text.hpp"

#include <algorithm>
#include <cstring>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/walk/generator.hpp"
#include "chromawalk/io/table/tsv.hpp"

namespace chromawalk::io {
namespace {

/// Fields are copied in blocks of this size, so both texts have one to spare at the end.
constexpr std::size_t block_bytes = 16;

}  // namespace

WalkFormatter::WalkFormatter(std::string_view names) {
    fields_.reserve(names.size() + block_bytes);
    starts_.reserve(std::ranges::count(names, '\0') + 1);
    graph::for_each_packed(names, [&](std::string_view name) {
        append_tsv_field(name, fields_);
        fields_.push_back('\t');
        starts_.push_back(fields_.size());
    });
    fields_.append(block_bytes, '\0');
}

std::string WalkFormatter::format(std::span<const graph::Node> rows, std::size_t length) const {
    std::string text;
    for (; !rows.empty(); rows = rows.subspan(length)) {
        const std::span<const graph::Node> nodes = walk::visited(rows.first(length));
        const std::size_t begin = text.size();
        std::size_t end = begin;
        for (const graph::Node node : nodes) {
            prefetch_line(&fields_[starts_[node]]);
            end += starts_[node + 1] - starts_[node];
        }
        text.resize(end + block_bytes);
        char* out = &text[begin];
        for (const graph::Node node : nodes) {
            const char* field = &fields_[starts_[node]];
            const std::size_t size = starts_[node + 1] - starts_[node];
            for (std::size_t at = 0; at < size; at += block_bytes)
                std::memcpy(out + at, field + at, block_bytes);
            out += size;
        }
        text.resize(end);
        text.back() = '\n';
    }
    return text;
}

}  // namespace chromawalk::io

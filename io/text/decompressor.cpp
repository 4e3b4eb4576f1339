#include "chromawalk/io/text/decompressor.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {

std::size_t Decompressor::read(std::span<char> out) {
    constexpr std::size_t largest_step = std::size_t{1} << 30;  // The libraries count in 32 bits.
    out = out.first(std::min(out.size(), largest_step));
    for (;;) {
        if (!in_member_) {
            if (!skip_padding()) {
                check_end();
                return 0;
            }
            refuse_other_bytes();
            begin_member();
        }
        const std::string_view in = input_.peek();
        const Progress progress = decode(in, out);
        input_.consume(progress.consumed);
        in_member_ = !progress.member_ended;
        if (progress.produced > 0) return progress.produced;
        if (in_member_ && in.empty()) fail_cut_off();
    }
}

bool Decompressor::skip_padding() {
    while (input_.peek().starts_with('\0')) input_.consume(1);
    return !input_.peek().empty();
}

// They may be more text, which gzip would drop with a remark.
void Decompressor::refuse_other_bytes() {
    const std::string_view head = input_.peek(magic_bytes);
    if (first_byte_ == 0) first_byte_ = head.front();
    const bool may_be_cut_member = head.size() < magic_bytes && head.front() == first_byte_;
    if (may_be_cut_member || starts_member(head)) return;
    std::string shown(head.substr(0, magic_bytes));
    std::ranges::replace_if(
        shown, [](char c) { return !is_visible(c) && c != ' '; }, '?');
    throw Error(
        "{}: other bytes, starting '{}', follow the end of the {} data (was something appended, or is the "
        "file corrupt? Unpack it with {} -dc to keep what comes before)",
        input_.name(), shown, format_, format_);
}

void Decompressor::fail_cut_off() const {
    throw Error("{}: the {} data is cut off (copy or download the file again)", input_.name(), format_);
}

void Decompressor::fail_corrupt() const {
    throw Error("{}: the {} data is corrupt (copy or download the file again)", input_.name(), format_);
}

}  // namespace chromawalk::io

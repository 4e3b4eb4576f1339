#include "chromawalk/io/text/decompressor.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"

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

void Decompressor::fail_cut_off() const {
    throw Error("{}: the {} data is cut off (copy or download the file again)", input_.name(), format_);
}

void Decompressor::fail_corrupt() const {
    throw Error("{}: the {} data is corrupt (copy or download the file again)", input_.name(), format_);
}

}  // namespace chromawalk::io

#include "chromawalk/io/sequence/alignment_reader.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/sequence/record_name.hpp"

namespace chromawalk::io {

bool AlignmentReader::next_record() {
    do {
        if (!advance()) return false;
        without_sequence_ += current_.bases.empty() ? 1 : 0;
    } while (current_.bases.empty() && pairing_ == Pairing::none);
    given_ = 0;
    name_.assign(current_.name.begin(),
                 std::ranges::find_if(current_.name, [](unsigned char c) { return c <= ' '; }));
    tidy_record_name(name_);
    if (current_.mate() != 0) name_ += current_.mate() == 1 ? "/1" : "/2";
    return true;
}

bool AlignmentReader::advance() {
    if (std::exchange(has_ahead_, false)) {
        std::swap(current_, ahead_);
    } else if (!records_->read(current_)) {
        return false;
    }
    if (std::exchange(is_mate_ahead_, false)) return true;

    has_ahead_ = current_.mate() != 0 && records_->read(ahead_);
    is_mate_ahead_ = has_ahead_ && current_.mate() + ahead_.mate() == 3 &&
                     pair_name(current_.name) == pair_name(ahead_.name);
    if (is_mate_ahead_ && current_.mate() == 2) std::swap(current_, ahead_);
    if (!is_mate_ahead_ && pairing_ == Pairing::interleaved) refuse_lone_read();
    return true;
}

bool AlignmentReader::append_bases(std::string& out, std::size_t limit) {
    const std::string_view part =
        std::string_view(current_.bases).substr(given_, std::max<std::size_t>(limit, 1));
    out += part;
    given_ += part.size();
    return given_ == current_.bases.size();
}

void AlignmentReader::refuse_lone_read() const {
    std::string name = current_.name;
    ensure_utf8(name);
    if (current_.mate() == 0) {
        fail(fmt::format(
            "'{}' is not flagged as a mate of a pair (leave out --paired, or keep only the pairs with "
            "samtools view -f 1)",
            name));
    }
    fail(fmt::format(
        "the mate of '{}' is not next to it (--paired needs mates adjacent: run samtools collate; if mates "
        "were filtered out, keep whole pairs with samtools fastq -s /dev/null)",
        name));
}

void AlignmentReader::fail(std::string_view problem) const {
    throw Error("{}: {}", records_->where(current_.place), problem);
}

}  // namespace chromawalk::io

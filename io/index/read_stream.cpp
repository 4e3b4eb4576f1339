#include "chromawalk/io/index/read_stream.hpp"

#include <utility>

#include "chromawalk/io/system/readable.hpp"

namespace chromawalk::io {

void Reads::add(SequenceReader& reader) {
    text_ += reader.name();
    ends_.push_back(text_.size());
    reader.append_record(text_);
    ends_.push_back(text_.size());
}

void Reads::add(std::string_view name, std::string_view letters) {
    for (const std::string_view field : {name, letters}) {
        text_ += field;
        ends_.push_back(text_.size());
    }
}

ReadStream::ReadStream(std::vector<std::string> paths) : paths_(std::move(paths)) {
    for (const std::string& path : paths_) require_readable(path);
}

Reads ReadStream::next(std::size_t bytes) {
    Reads reads;
    while (reads.bytes() < bytes) {
        if (reader_ && reader_->next_record()) {
            reads.add(*reader_);
        } else if (opened_ < paths_.size()) {
            reader_.emplace(paths_[opened_++]);
        } else {
            reader_.reset();
            break;
        }
    }
    return reads;
}

}  // namespace chromawalk::io

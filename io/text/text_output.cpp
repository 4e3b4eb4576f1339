#include "chromawalk/io/text/text_output.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t buffer_bytes = std::size_t{256} << 10;

}  // namespace

TextOutput::TextOutput(const std::string& path) : compressor_(compressor_for(path)), file_(path) {}

void TextOutput::write(std::string_view text) {
    while (!text.empty()) {
        const std::string_view part = text.substr(0, buffer_bytes - buffer_.size());
        buffer_ += part;
        text.remove_prefix(part.size());
        if (buffer_.size() == buffer_bytes) flush(false);
    }
}

void TextOutput::commit() {
    flush(true);
    file_.commit();
}

void TextOutput::flush(bool is_last) {
    file_.write(compressor_ ? compressor_->compress(buffer_, is_last) : buffer_);
    buffer_.clear();
}

}  // namespace chromawalk::io

#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::io {

inline constexpr std::string_view gzip_magic = "\x1f\x8b";

/// The content of gzip or bgzip data.
ByteStream gunzipped(ByteStream input);

/// Makes gzip members, piece by piece. After the last piece of one, the next begins.
class GzipEncoder {
public:
    GzipEncoder();
    ~GzipEncoder();

    /// The next compressed bytes, valid until the next call. `text` is shorter than 4 GiB.
    [[nodiscard]] std::string_view encode(std::string_view text, bool is_last);

private:
    struct State;

    void begin_member();

    std::unique_ptr<State> state_;
    std::string encoded_;
};

}  // namespace chromawalk::io

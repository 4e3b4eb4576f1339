#pragma once

#include <memory>

#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/text/byte_stream.hpp"

namespace chromawalk::io {

/// Serves a ByteStream to a library that reads only from descriptors. A thread of its own reads the stream,
/// until that ends or the descriptor is closed; nobody waits for it.
class StreamPump {
public:
    explicit StreamPump(ByteStream bytes);

    /// Where the bytes come out. It can be taken once.
    [[nodiscard]] Descriptor take_outlet() { return std::move(outlet_); }

    /// Throws what reading the stream has thrown. To the library that looks like an early end.
    void rethrow() const;

private:
    struct Failure;

    Descriptor outlet_;
    std::shared_ptr<Failure> failure_;  // with the thread, which may outlive this
};

}  // namespace chromawalk::io

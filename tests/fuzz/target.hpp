#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/text/byte_stream.hpp"

// A target feeds any bytes to one reader. It is a file in targets/ that defines a `const Target`.
namespace chromawalk::fuzz {

class Target {
public:
    /// May refuse the bytes by throwing an Error that names a file of ours. Any other exception is a fault.
    using Read = void (*)(std::string_view bytes);

    /// Registers the target. `read` must accept each of the `seeds`, from which mutation starts.
    Target(std::string_view name, Read read, std::vector<std::string> seeds);

    [[nodiscard]] static const std::map<std::string_view, const Target*>& all();
    [[nodiscard]] const std::vector<std::string>& seeds() const { return seeds_; }

    /// The message with which the reader refuses `bytes`; empty if it accepts them.
    [[nodiscard]] std::string refusal(std::string_view bytes) const;

private:
    Read read_;
    std::vector<std::string> seeds_;
};

/// Throws a fault unless a `promise` of the reader holds.
void expect(bool holds, std::string_view promise);

/// Expects what all names have in common: UTF-8, no zero byte, and the limit on their length.
void expect_name(std::string_view name);

/// The path of a scratch file, whose name ends with `ending`.
[[nodiscard]] std::string scratch_path(std::string_view ending = "");

/// Writes that file, and returns its path.
std::string file_of(std::string_view bytes, std::string_view ending = "");

/// Hands out `bytes`, which must outlive it, at most `largest_read` at a time.
[[nodiscard]] io::ByteStream stream_of(std::string_view bytes, std::size_t largest_read = 4096);

}  // namespace chromawalk::fuzz

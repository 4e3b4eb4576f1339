#include "chromawalk/io/text/limits.hpp"

#include "chromawalk/core/error.hpp"

namespace chromawalk::io {

void refuse_long_name(std::string_view name) {
    throw Error("the name '{:.40}...' is longer than {} KiB (is a separator or a newline missing?)", name,
                max_name_bytes >> 10);
}

}  // namespace chromawalk::io

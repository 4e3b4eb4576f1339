#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "chromawalk/io/text/text_output.hpp"
#include "chromawalk/mpi/store/pieces.hpp"

namespace chromawalk::mpi {

/// A text result that all ranks produce and the root writes. Every call is collective.
class OrderedText {
public:
    /// As for TextOutput, "" is standard output.
    OrderedText(Job& job, const std::string& path, std::string_view header = "");

    /// Appends the text of all ranks' pieces, in their order. It travels a bounded amount at a time.
    void append(Pieces& pieces);

    void commit();

private:
    Job& job_;
    std::optional<io::TextOutput> output_;
};

}  // namespace chromawalk::mpi

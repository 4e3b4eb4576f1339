#include "chromawalk/io/index/label_names.hpp"

#include <fmt/format.h>

#include "chromawalk/io/table/near_match.hpp"
#include "chromawalk/io/table/tsv.hpp"
#include "chromawalk/io/text/spaces.hpp"

namespace chromawalk::io {

LabelNames::LabelNames(std::span<const std::string> names) {
    for (const std::string& name : names) {
        const annotation::Label label = names_.insert(name);
        const std::string field = tsv_field(name);
        for (const std::string& spelling :
             {field, std::string(without_apostrophe(field)), without_odd_spaces(name)}) {
            if (spelling != name) other_spellings_.emplace(spelling, label);
        }
    }
}

std::optional<annotation::Label> LabelNames::find(std::string_view name) const {
    if (const annotation::Label label = names_.find(name); label != graph::Names::absent) return label;
    const auto other = other_spellings_.find(name);
    return other == other_spellings_.end() ? std::nullopt : std::optional(other->second);
}

std::string LabelNames::describe_unknown(std::string_view name) const {
    return fmt::format("no label '{}'{}", name, suggestion(name, names_));
}

}  // namespace chromawalk::io

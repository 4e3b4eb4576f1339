#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/graph/names.hpp"

namespace chromawalk::io {

/// Finds the labels that a user names: as they are, as we print them, or as a table's cell comes out.
class LabelNames {
public:
    /// Labels are numbered in the order of their first mention.
    explicit LabelNames(std::span<const std::string> names);

    [[nodiscard]] annotation::Label size() const { return names_.size(); }
    [[nodiscard]] std::string_view operator[](annotation::Label label) const { return names_[label]; }

    [[nodiscard]] std::optional<annotation::Label> find(std::string_view name) const;
    [[nodiscard]] bool contains(std::string_view name) const { return find(name).has_value(); }

    /// Such as "no label 'A1' (did you mean 'a1'?)". Reads all names.
    [[nodiscard]] std::string describe_unknown(std::string_view name) const;

private:
    graph::Names names_;
    std::map<std::string, annotation::Label, std::less<>> other_spellings_;
};

}  // namespace chromawalk::io

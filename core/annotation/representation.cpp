#include "chromawalk/core/annotation/representation.hpp"

#include <algorithm>

#include "chromawalk/core/annotation/brwt.hpp"
#include "chromawalk/core/error.hpp"

namespace chromawalk::annotation {
namespace {

template <class Kind>
std::unique_ptr<Panel> load(PanelReader& reader, std::uint32_t rows, Label labels) {
    return std::make_unique<Kind>(reader, rows, labels);
}

}  // namespace

Representation Representation::named(std::string_view name) {
    const auto* found = std::ranges::find(representations, name, &Representation::name);
    if (found == representations.end()) throw Inconsistent("there is no annotation named '{}'", name);
    return *found;
}

Panels::Load Representation::loader() const {
    return load<Brwt>;
}

}  // namespace chromawalk::annotation

#include "chromawalk/core/annotation/representation.hpp"

#include <algorithm>
#include <array>

#include "chromawalk/core/annotation/binrel_wt.hpp"
#include "chromawalk/core/annotation/brwt.hpp"
#include "chromawalk/core/annotation/columns.hpp"
#include "chromawalk/core/annotation/rainbowfish.hpp"
#include "chromawalk/core/error.hpp"

namespace chromawalk::annotation {
namespace {

template <class Kind>
std::unique_ptr<Panel> load_panel(PanelReader& reader, std::uint32_t rows, Label labels) {
    return std::make_unique<Kind>(reader, rows, labels);
}

template <class Kind>
constexpr Representation made_of(std::string_view name, bool row_diff = false) {
    return {name, row_diff, load_panel<Kind>, Kind::encode, false};
}

constexpr std::array representations{
    Representation{"rowdiff-brwt", true, load_panel<Brwt>, nullptr, true},
    made_of<Columns>("rowdiff-column", true),
    Representation{"multi-brwt", false, load_panel<Brwt>, nullptr, true},
    Representation{"brwt", false, load_panel<Brwt>, nullptr, false},
    made_of<Columns>("column"),
    made_of<FlatRows>("flat"),
    made_of<Rainbowfish>("rainbowfish"),
    made_of<BinRelWt<bits::BitVector>>("binrel-wt"),
    made_of<BinRelWt<bits::RrrVector>>("binrel-wt-rrr"),
};

}  // namespace

std::span<const Representation> Representation::all() {
    return representations;
}

Representation Representation::named(std::string_view name) {
    const auto* found = std::ranges::find(representations, name, &Representation::name);
    if (found == representations.end()) throw Inconsistent("there is no annotation named '{}'", name);
    return *found;
}

}  // namespace chromawalk::annotation

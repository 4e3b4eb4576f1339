#include "chromawalk/io/html/tally_plot.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "chromawalk/io/html/chart.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {

std::string tally_plot(const std::map<std::uint64_t, std::uint64_t>& tally, std::string_view caption,
                       std::string_view value_name, std::string_view count_name) {
    const auto point_of = [](const auto& entry) {
        return Chart::Point{static_cast<double>(entry.first), static_cast<double>(entry.second)};
    };
    Chart::Point most{1, 1};
    for (auto entry = tally.upper_bound(0); entry != tally.end(); ++entry)
        most = {point_of(*entry).x, std::max(most.y, point_of(*entry).y)};
    Chart chart(Axis::logarithmic(std::string(value_name), most.x),
                Axis::logarithmic(std::string(count_name), most.y));
    for (auto entry = tally.upper_bound(0); entry != tally.end(); ++entry) {
        chart.add_point(point_of(*entry), fmt::format("{}: {}; {}: {}", value_name, show_count(entry->first),
                                                      count_name, show_count(entry->second)));
    }
    return chart.draw(caption);
}

}  // namespace chromawalk::io

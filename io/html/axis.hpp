#pragma once

#include <string>
#include <utility>
#include <vector>

namespace chromawalk::io {

/// A scale that starts and ends at round numbers.
class Axis {
public:
    struct Tick {
        double value;
        std::string label;  ///< Such as "2.5M".
    };

    /// `least_step` is 1 for counts.
    [[nodiscard]] static Axis linear(std::string name, double least, double most, double least_step = 0);

    /// From 1 on.
    [[nodiscard]] static Axis logarithmic(std::string name, double most);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

    /// From 0 at its start to 1 at its end. Values beyond those stand at them.
    [[nodiscard]] double place(double value) const;

private:
    Axis(std::string name, bool is_logarithmic) : name_(std::move(name)), is_logarithmic_(is_logarithmic) {}

    std::string name_;
    bool is_logarithmic_;
    std::vector<Tick> ticks_;  // at least two
};

}  // namespace chromawalk::io

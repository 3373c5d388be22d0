#pragma once

#include <QColor>

namespace selvage {

/// The first two are perceptually uniform.
enum class ColorMap { Viridis, Plasma, BlueRed, Rainbow };

struct ColorScale {
    ColorMap map = ColorMap::Viridis;
    double low = 0;
    double high = 1;
    /// Zero for a smooth scale.
    int bands = 0;
    bool reversed = false;

    /// The colour at a fraction of the way from `low` to `high`.
    [[nodiscard]] QColor at(double fraction) const;
    /// Whether the range is too narrow to be anything but rounding noise. It then has a single colour.
    [[nodiscard]] bool isConstant() const;

    bool operator==(const ColorScale&) const = default;
};

} // namespace selvage

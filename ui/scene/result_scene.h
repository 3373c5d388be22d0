#pragma once

#include "ui/scene/result_shape.h"
#include "ui/scene/scene.h"
#include "ui/style/theme.h"

namespace selvage {

struct ResultStyle {
    ColorMap map = ColorMap::Viridis;
    /// Zero for a smooth scale.
    int bands = 12;
    std::optional<Interval> lockedRange;
    bool deformed = true;
    /// By default automaticWarp().
    std::optional<double> warp;
    bool undeformedOutline = false;
    bool extremes = true;
};

/// The range that the legend takes unless it is locked. It stops short of a singular peak, which would leave
/// the rest of the model in one colour.
[[nodiscard]] Interval automaticRange(const FieldShape& shape, const Solution& solution);

/// The factor on the displacements in the picture.
[[nodiscard]] double warpOf(const ResultStyle& style, const ResultShape& whole, const Solution& solution);

[[nodiscard]] Scene resultScene(const FieldShape& shape, const Solution& solution, const ResultStyle& style,
                                double warp, const Theme& theme);

/// A probe's marker, with the field's value if there is one.
[[nodiscard]] Label probeLabel(const Probe& probe, const std::optional<FieldValue>& value, ResultField field,
                               const Study& study, const Theme& theme);

} // namespace selvage

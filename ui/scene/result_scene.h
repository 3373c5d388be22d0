#pragma once

#include "ui/scene/result_shape.h"
#include "ui/scene/scene.h"
#include "ui/style/theme.h"

namespace selvage {

enum class GroundLook { SeeThrough, Solid, Hidden };

struct ResultStyle {
    ColorMap map = ColorMap::Viridis;
    /// As in ColorScale.
    int bands = 12;
    std::optional<Interval> lockedRange;
    /// In place of the automatic range, where several stages or load cases share a legend.
    std::optional<Interval> commonRange;
    GroundLook ground = GroundLook::SeeThrough;
    bool deformed = true;
    /// By default automaticWarp().
    std::optional<double> warp;
    bool undeformedOutline = false;
    bool extremes = true;
    /// The one that is labelled with its value.
    std::optional<int> hotSpot;
};

/// The range that the legend takes unless it is locked. It ends at the regular peak, since a singular one
/// would leave the rest of the model in one colour.
[[nodiscard]] Interval automaticRange(const FieldShape& shape);

/// The factor on the displacements in the picture.
[[nodiscard]] double warpOf(const ResultStyle& style, const ResultShape& whole, const Solution& solution);

[[nodiscard]] Scene resultScene(const FieldShape& shape, const Solution& solution, const ResultStyle& style,
                                double warp, const Theme& theme);

[[nodiscard]] Label probeLabel(const Probe& probe, UnitSystem units, const Theme& theme);
/// With the field's value, if there is one.
[[nodiscard]] Label probeLabel(const Probe& probe, const std::optional<FieldValue>& value,
                               const FieldShape& shape, const Solution& solution, const Theme& theme);

} // namespace selvage

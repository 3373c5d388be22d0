#pragma once

#include "core/geometry/face_replacement.h"

#include <memory>
#include <optional>
#include <vector>

namespace selvage {

/// A stretch of a trimming curve, with its face on the left. It may run against the curve.
struct TrimArc {
    std::shared_ptr<const TrimCurve> trim;
    Interval range;

    [[nodiscard]] static TrimArc whole(TrimCurve trim);
    /// At a fraction of the way along it.
    [[nodiscard]] CurvePoint at(double fraction) const;
};

using TrimArcs = std::vector<TrimArc>;

/// A connected region of a parameter plane.
struct ArcRegion {
    /// The outer loop, then the holes.
    std::vector<TrimArcs> loops;
    double area = 0;

    /// With curves of its own, each of which starts where the one before ends.
    [[nodiscard]] Outline outline() const;
};

/// Joins arcs end to end, and gives each hole to the loop round it; the largest region comes first. Distances
/// along u and v are weighed by `scale`. Nothing if a hole lies in no loop.
[[nodiscard]] std::optional<std::vector<ArcRegion>> regionsOf(const TrimArcs& arcs, const Vec2& scale);

/// The boundary of what is left of a region when a part of it is taken away. The part's arcs are stretches of
/// the whole's, or cuts through it.
[[nodiscard]] TrimArcs remainderOf(const TrimArcs& whole, const TrimArcs& part);

} // namespace selvage

#pragma once

#include "core/geometry/model.h"

#include <optional>
#include <vector>

namespace selvage {

/// What a step in a face's parameter plane means on the model.
struct ParameterScale {
    /// The mean length on the model of a unit of u, and of v.
    Vec2 speed;
    /// How far a trimming curve may be moved in u and in v: little against the model, and against the face.
    Vec2 tolerance;
    /// The diagonal of the face's parameter box, as a length.
    double size;

    [[nodiscard]] double length(const Vec2& step) const { return step.cwiseProduct(speed).norm(); }
};

[[nodiscard]] ParameterScale parameterScale(const Vec2& speed, const Box2& box, double modelSize);
[[nodiscard]] ParameterScale parameterScale(const NurbsSurface& surface, double modelSize);

[[nodiscard]] Box2 boundsOf(const std::vector<TrimLoop>& loops);

/// A polygon close to a loop, its last point followed by its first.
[[nodiscard]] std::vector<Vec2> outlineOf(const TrimLoop& loop);
/// Positive if the polygon runs anticlockwise.
[[nodiscard]] double signedArea(const std::vector<Vec2>& polygon);

[[nodiscard]] bool isStraight(const NurbsCurve& curve);
/// The coordinate that a line along u or v keeps exactly.
[[nodiscard]] std::optional<int> constantCoordinate(const NurbsCurve& curve);

/// Makes a face's loops what the analysis needs, from directed curves in any order: chained, closed, with the
/// face on their left, exact where they follow a parameter line, and free of needless kinks. Loops that
/// enclose nothing are dropped, which may leave none. The surface's domain becomes their bounding box.
void tidyLoops(Face& face, double modelSize);

} // namespace selvage

#pragma once

#include "core/geometry/level_set.h"
#include "core/geometry/model.h"

namespace selvage {

/// A face's parameter plane, scaled so that its lengths are about those on the model.
struct FaceChart {
    explicit FaceChart(const Face& face);

    Vec3 origin;
    /// Seen from `origin`.
    NurbsSurface surface;
    std::array<std::vector<Crease>, 2> creases;
    /// A point of the chart is (u, v) times this.
    Vec2 scale;
    Box2 bounds;

    [[nodiscard]] double size() const { return bounds.diagonal().norm(); }
    [[nodiscard]] Vec2 pointOf(const Vec2& uv) const { return uv.cwiseProduct(scale); }
    [[nodiscard]] Vec2 parametersOf(const Vec2& point) const { return point.cwiseQuotient(scale); }
};

/// A level set as a function on a face's chart.
struct FaceLevel {
    struct Slope {
        double value;
        Vec2 gradient;
    };

    const FaceChart* chart;
    /// Seen from the chart's origin.
    LevelSet set;
    /// A value within this of zero is on neither side.
    double tolerance;

    [[nodiscard]] double value(const Vec2& point) const;
    [[nodiscard]] Slope slope(const Vec2& point) const;
};

/// Turned anticlockwise by a right angle.
[[nodiscard]] inline Vec2 leftOf(const Vec2& direction) {
    return {-direction.y(), direction.x()};
}

} // namespace selvage

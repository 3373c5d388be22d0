#pragma once

#include "core/geometry/model.h"

#include <vector>

namespace selvage {

struct EdgePoint {
    /// The trimming curve's parameter.
    double t = 0;
    Vec3 position;
    Vec3 tangent;
};

/// A trimming curve as it runs through space. The surface and the curve must outlive it.
class EdgePath {
public:
    EdgePath(const NurbsSurface& surface, const NurbsCurve& curve);

    [[nodiscard]] EdgePoint at(double t) const;
    [[nodiscard]] EdgePoint nearest(const Vec3& point) const;
    /// From end to end, so close that the path is nearly straight between them.
    [[nodiscard]] const std::vector<EdgePoint>& samples() const { return samples_; }
    /// It holds the whole path.
    [[nodiscard]] const Box3& bounds() const { return bounds_; }

private:
    void sampleUpTo(const EdgePoint& end, int halvings);

    const NurbsSurface* surface_;
    const NurbsCurve* curve_;
    std::vector<EdgePoint> samples_;
    Box3 bounds_;
};

} // namespace selvage

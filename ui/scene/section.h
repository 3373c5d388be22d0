#pragma once

#include "core/results/wall_lines.h"
#include "ui/scene/result_shape.h"

namespace selvage {

/// In millimetres. What lies on the side that the normal points to is taken away.
struct SectionPlane {
    Vec3 point = Vec3::Zero();
    /// Of unit length.
    Vec3 normal = Vec3::UnitX();

    [[nodiscard]] double heightOf(const Vec3& position) const { return normal.dot(position - point); }
    bool operator==(const SectionPlane&) const = default;
};

/// Two unit vectors in the plane, as columns, that form a right-handed frame with its normal.
[[nodiscard]] Eigen::Matrix<double, 3, 2> axesOf(const SectionPlane& plane);

/// The rectangle of the plane that a section covers, from its point along axesOf(). Around a void it reaches
/// well into the surrounding medium, and up to the ground.
[[nodiscard]] Box2 extentOf(const SectionPlane& plane, const ResultShape& whole, Domain domain);

/// What is left behind a plane, closed by the values on the plane at about `samples` points. Each part is
/// closed by itself, so that the stress may jump at a joint.
[[nodiscard]] ResultShape sectionOf(const ResultShape& whole, const SectionPlane& plane, int samples,
                                    const Solution& solution, const PointValues& valuesAt);

} // namespace selvage

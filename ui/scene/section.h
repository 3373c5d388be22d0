#pragma once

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
/// well into the surrounding medium.
[[nodiscard]] Box2 extentOf(const SectionPlane& plane, const Box3& bounds, Domain domain);

/// What is left behind a plane, closed by the solution on the plane at about `samples` points.
[[nodiscard]] ResultShape sectionOf(const ResultShape& whole, const SectionPlane& plane, int samples,
                                    const Solution& solution, const FieldEvaluator& evaluator,
                                    const Progress& progress = {});

} // namespace selvage

#pragma once

#include "core/geometry/model.h"
#include "core/geometry/nearest_point.h"

#include <optional>

namespace selvage {

/// The part that holds a point, or else the nearest one whose surface is within `tolerance` of it. The search
/// is one of the same model.
[[nodiscard]] std::optional<int> partAt(const Model& model, const NearestPointSearch& search,
                                        const Vec3& point, double tolerance);

/// Where a body comes closest to another.
struct BodyGap {
    double width = 0;
    /// On the body itself.
    Vec3 position = Vec3::Zero();
    /// The body's own part there, and the one across the gap.
    int part = 0;
    int neighbor = 0;
};

/// `body` is a value of Face::body. Nothing if the model has no other.
[[nodiscard]] std::optional<BodyGap> gapToNeighbor(const Model& model, int body);

} // namespace selvage

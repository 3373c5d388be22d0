#pragma once

#include "core/geometry/cell.h"
#include "core/geometry/model.h"

#include <span>
#include <vector>

namespace selvage {

struct FaceMeasures {
    double area = 0;
    Vec3 centroid = Vec3::Zero();
    /// The integral of the normal. Over a closed model these add up to zero.
    Vec3 areaVector = Vec3::Zero();
    /// A third of the integral of position times normal. Over a closed model these add up to its volume.
    double volume = 0;
    Box3 bounds;
};

[[nodiscard]] FaceMeasures measure(const Face& face, std::span<const Cell> cells);
[[nodiscard]] FaceMeasures measure(const Face& face);

struct ModelMeasures {
    std::vector<FaceMeasures> faces;
    double area = 0;
    /// Meaningful only if the model is closed.
    double volume = 0;
    Box3 bounds;

    [[nodiscard]] double diagonal() const { return bounds.diagonal().norm(); }
};

[[nodiscard]] ModelMeasures total(std::vector<FaceMeasures> faces);
/// Distant faces count towards the volume, but not towards the area or the bounds.
[[nodiscard]] ModelMeasures measure(const Model& model);

} // namespace selvage

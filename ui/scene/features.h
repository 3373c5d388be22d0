#pragma once

#include "ui/scene/model_shape.h"
#include "ui/scene/picking.h"

namespace selvage {

/// What a click on the model stands for, when a place or a direction is asked for. In millimetres.
struct Feature {
    /// The centre of a circle or of a cylinder, a corner, or else the point that was clicked.
    Vec3 point = Vec3::Zero();
    /// Of unit length: an axis, a straight edge, or else the normal.
    Vec3 direction = Vec3::UnitZ();
    /// The clicked point itself, moved onto an edge if one is close.
    Vec3 onSurface = Vec3::Zero();
    /// Such as "Axis of the cylinder".
    QString name;
};

/// An edge counts as clicked if it comes within `reach` of the hit.
[[nodiscard]] Feature featureAt(const Hit& hit, const Model& model, double reach);

/// Where the normal through a point of a face leaves the material again. Nothing if it never does.
[[nodiscard]] std::optional<Vec3> acrossTheWall(const Hit& hit, const Model& model, const ModelShape& shape);

} // namespace selvage

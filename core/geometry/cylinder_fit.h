#pragma once

#include "core/geometry/model.h"

#include <optional>
#include <span>

namespace selvage {

struct Axis {
    Vec3 point = Vec3::Zero();
    /// Of unit length.
    Vec3 direction = Vec3::UnitZ();
};

/// The axis about which all of some faces are cylinders, through the middle of them. Nothing if there is
/// none.
[[nodiscard]] std::optional<Axis> commonAxis(const Model& model, std::span<const int> faces);

} // namespace selvage

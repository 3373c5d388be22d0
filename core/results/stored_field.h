#pragma once

#include "core/results/boundary_field.h"

namespace selvage {

/// The layout, the load case's factors and the heat study of a solution, which need not be solved yet.
[[nodiscard]] Setting settingOf(const Solution& solution);

/// Its study as its own load case loads it.
[[nodiscard]] Study loadedStudyOf(const Solution& solution);

/// Its field, counted from its datum. `center` is the middle of its model.
[[nodiscard]] BoundaryField boundaryFieldOf(const Solution& solution, const Vec3& center);

} // namespace selvage

#pragma once

#include "core/basis/face_basis.h"

#include <functional>

namespace selvage {

/// The relative L2 error over a face of interpolating a function of its parameters at the collocation points,
/// from `gaussOrder` points along each side of a cell. NaN if the interpolation is singular.
[[nodiscard]] double relativeInterpolationError(const Face& face, const FaceBasis& basis,
                                                const std::function<double(const Vec2&)>& target,
                                                int gaussOrder);

} // namespace selvage

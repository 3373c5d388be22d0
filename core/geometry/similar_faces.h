#pragma once

#include "core/geometry/model.h"

#include <vector>

namespace selvage {

/// The faces that are like one, in increasing order and with itself: the other holes of a bolt pattern, or
/// the other half of a split bore. Cylinders are alike if they have one radius and length and are hollow
/// alike. Other faces must have one shape and size. A joint is like no free face.
[[nodiscard]] std::vector<int> facesLike(const Model& model, int face);

} // namespace selvage

#pragma once

#include "core/geometry/model.h"

#include <QString>

#include <vector>

namespace selvage {

/// The faces that the inspector lists, in order: all but the distant ones of a model that was posed for a
/// study.
[[nodiscard]] std::vector<int> shownFaces(const Model& model);

/// "Face 7" or "Ground". Where several faces have come from one, "Face 7, 2 of 3".
[[nodiscard]] QString faceTitle(const Model& model, int face);

} // namespace selvage

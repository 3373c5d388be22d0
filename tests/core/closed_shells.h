#pragma once

#include "core/geometry/model.h"

#include <string>
#include <vector>

/// Models with parts, and checks of models that were cut or put together.
namespace selvage::shapes {

[[nodiscard]] Model moved(Model model, const Vec3& shift);
/// Each solid becomes a part. A face that lies on an earlier one of the same area becomes its twin.
[[nodiscard]] Model assembly(const std::vector<Model>& solids);
/// The faces are the outside and the inside.
[[nodiscard]] Model hollowSphere(double inner, double outer);

/// Empty if each loop is closed, each edge is met within `tolerance` by the neighbour that it names, each
/// part's normals add up to nothing, and twins lie on each other. Otherwise the first fault.
[[nodiscard]] std::string flawOf(const Model& model, double tolerance);
[[nodiscard]] double areaOf(const Model& model, const std::vector<int>& faces);

} // namespace selvage::shapes

#pragma once

#include "core/spline/nurbs_curve.h"
#include "io/cad/trim_loops.h"

#include <BRepAdaptor_Curve.hxx>

#include <optional>

namespace selvage {

/// A better curve for an edge on a surface, if `curve`, which shares the edge's parameter, strays from the
/// edge and the edge's projection does so clearly less.
[[nodiscard]] std::optional<NurbsCurve> reprojected(const NurbsCurve& curve, const BRepAdaptor_Curve& edge,
                                                    const NurbsSurface& surface, double modelSize);

} // namespace selvage

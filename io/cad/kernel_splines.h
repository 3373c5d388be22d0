#pragma once

#include "core/spline/spline_fit.h"
#include "io/cad/planar_frame.h"

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <gp_XYZ.hxx>

#include <functional>

namespace selvage {

/// OpenCASCADE's curves and surfaces as splines in their own parameters, so that curves drawn on a surface
/// stay on it. B-splines are copied exactly, and the rest are fitted.

[[nodiscard]] inline Vec3 toVec(const gp_XYZ& point) {
    return {point.X(), point.Y(), point.Z()};
}

[[nodiscard]] NurbsCurve splineOf(const Handle(Geom2d_Curve) & curve, Interval range);

/// The curve's projection on a plane.
[[nodiscard]] NurbsCurve splineOf(const Handle(Geom_Curve) & curve, Interval range, const PlaneFrame& plane);

/// The error is a share of the surface's size over the box.
[[nodiscard]] SurfaceFit splineOf(const Handle(Geom_Surface) & surface, const Box2& box);

/// The surface without the rectangular trims around it.
[[nodiscard]] Handle(Geom_Surface) untrimmed(Handle(Geom_Surface) surface);

[[nodiscard]] SurfaceKind kindOf(const Handle(Geom_Surface) & surface);

} // namespace selvage

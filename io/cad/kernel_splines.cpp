#include "io/cad/kernel_splines.h"

#include "core/spline/spline_edit.h"

#include <Geom2dAdaptor_Curve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <Geom_TrimmedCurve.hxx>

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// Fits are this close, as a share of the size of what is fitted.
constexpr double curveAccuracy = 1e-10;
constexpr double surfaceAccuracy = 1e-9;
/// An offset of a freeform surface is itself a CAD system's approximation, and costly to follow more closely.
constexpr double offsetAccuracy = 1e-7;
/// No fit is asked to be closer than this share of its coordinates, which are rounded.
constexpr double coordinateNoise = 1e-13;

/// The knots of one direction over a range, with the kernel's pole for each function, from 1.
struct Unrolled {
    KnotVector knots;
    std::vector<int> poles;
};

/// A periodic spline is repeated until it covers the range, wherever that lies.
Unrolled unrolled(int degree, const TColStd_Array1OfReal& sequence, int poleCount, bool periodic,
                  Interval range) {
    constexpr double mostPeriods = 1000;
    const std::vector<double> own(sequence.begin(), sequence.end());
    int first = 0;
    int count = static_cast<int>(own.size()) - degree - 1;
    const double period = periodic ? own[degree + poleCount] - own[degree] : 0;
    if (periodic) {
        if (!(std::abs(range.from - own[degree]) + range.length() < mostPeriods * period)) {
            throw std::range_error("a trimming curve lies far outside its surface");
        }
        first = poleCount * static_cast<int>(std::floor((range.from - own[degree]) / period));
        count = poleCount * static_cast<int>(std::ceil(range.length() / period) + 1) + degree;
    }
    std::vector<double> knots;
    std::vector<int> poles;
    for (int i = first; i < first + count + degree + 1; ++i) {
        const int turns = periodic ? static_cast<int>(std::floor(1.0 * i / poleCount)) : 0;
        const double knot = own[i - turns * poleCount] + turns * period;
        // Adding periods must not round the copies of a multiple knot apart.
        knots.push_back(!knots.empty() && knot - knots.back() < coordinateNoise * mostPeriods * period
                            ? knots.back()
                            : knot);
        poles.push_back(i - turns * poleCount + 1);
    }
    poles.resize(count);
    return {{degree, std::move(knots)}, std::move(poles)};
}

template <class Controls>
bool hasPositiveWeights(const Controls& controls) {
    return std::all_of(controls.begin(), controls.end(), [](const auto& p) { return p[p.size() - 1] > 0; });
}

/// `flatten` takes the adaptor's points to the parameter plane by an affine map.
template <class Adaptor, class Flatten>
NurbsCurve flatSplineOf(const Adaptor& curve, Interval range, const Flatten& flatten) {
    const auto at = [&](double t) -> Vec2 { return flatten(curve.Value(t)); };
    if (curve.GetType() == GeomAbs_Line) {
        NurbsCurve line = NurbsCurve::line(at(range.from), at(range.to));
        line.knots = KnotVector::uniform(1, range, 1);
        return line;
    }
    Breaks breaks{range.from, range.to};
    if (curve.GetType() == GeomAbs_BSplineCurve) {
        const auto spline = curve.BSpline();
        const Unrolled basis = unrolled(spline->Degree(), spline->KnotSequence(), spline->NbPoles(),
                                        spline->IsPeriodic(), range);
        NurbsCurve whole{basis.knots, {}};
        for (const int pole : basis.poles) {
            whole.controlPoints.emplace_back(spline->Weight(pole) *
                                             flatten(spline->Pole(pole)).homogeneous());
        }
        NurbsCurve part = restricted(whole, range);
        if (hasPositiveWeights(part.controlPoints)) {
            return part;
        }
        breaks = breaksIn(range, basis.knots.knots());
    }
    Box2 box;
    for (const double fraction : {0.0, 0.3, 0.6, 1.0}) {
        box.extend(at(range.at(fraction)));
    }
    const double tolerance =
        curveAccuracy * box.diagonal().norm() + coordinateNoise * (1 + box.center().norm());
    return fitCurve(at, breaks, Vec2::Constant(tolerance));
}

std::vector<double> knotsOf(const Handle(Geom_Curve) & curve, Interval range) {
    if (const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve)) {
        return knotsOf(trimmed->BasisCurve(), range);
    }
    if (const auto offset = Handle(Geom_OffsetCurve)::DownCast(curve)) {
        return knotsOf(offset->BasisCurve(), range);
    }
    if (const auto spline = Handle(Geom_BSplineCurve)::DownCast(curve)) {
        return unrolled(spline->Degree(), spline->KnotSequence(), spline->NbPoles(), spline->IsPeriodic(),
                        range)
            .knots.knots();
    }
    return {};
}

Unrolled unrolled(const Geom_BSplineSurface& spline, int direction, Interval range) {
    return direction == 0 ? unrolled(spline.UDegree(), spline.UKnotSequence(), spline.NbUPoles(),
                                     spline.IsUPeriodic(), range)
                          : unrolled(spline.VDegree(), spline.VKnotSequence(), spline.NbVPoles(),
                                     spline.IsVPeriodic(), range);
}

std::vector<double> knotsOf(const Handle(Geom_Surface) & surface, int direction, Interval range) {
    if (const auto offset = Handle(Geom_OffsetSurface)::DownCast(surface)) {
        return knotsOf(untrimmed(offset->BasisSurface()), direction, range);
    }
    if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(surface)) {
        return unrolled(*spline, direction, range).knots.knots();
    }
    const auto swept = Handle(Geom_SweptSurface)::DownCast(surface);
    if (swept && direction == (kindOf(surface) == SurfaceKind::Revolved ? 1 : 0)) {
        return knotsOf(swept->BasisCurve(), range);
    }
    return {};
}

Interval sideOf(const Box2& box, int direction) {
    return {box.min()[direction], box.max()[direction]};
}

NurbsSurface exactSurface(const Geom_BSplineSurface& spline, const Box2& box) {
    const Unrolled u = unrolled(spline, 0, sideOf(box, 0));
    const Unrolled v = unrolled(spline, 1, sideOf(box, 1));
    NurbsSurface whole{{u.knots, v.knots}, {}};
    for (const int j : v.poles) {
        for (const int i : u.poles) {
            whole.controlPoints.emplace_back(spline.Weight(i, j) *
                                             toVec(spline.Pole(i, j).XYZ()).homogeneous());
        }
    }
    return restricted(whole, box);
}

} // namespace

NurbsCurve splineOf(const Handle(Geom2d_Curve) & curve, Interval range) {
    return flatSplineOf(Geom2dAdaptor_Curve(curve), range,
                        [](const gp_Pnt2d& p) { return Vec2(p.X(), p.Y()); });
}

NurbsCurve splineOf(const Handle(Geom_Curve) & curve, Interval range, const PlaneFrame& plane) {
    return flatSplineOf(GeomAdaptor_Curve(curve), range,
                        [&](const gp_Pnt& p) { return plane.project(toVec(p.XYZ())); });
}

SurfaceFit splineOf(const Handle(Geom_Surface) & surface, const Box2& box) {
    if (kindOf(surface) == SurfaceKind::Freeform) {
        auto spline = Handle(Geom_BSplineSurface)::DownCast(surface);
        NurbsSurface exact =
            exactSurface(spline ? *spline : *GeomConvert::SurfaceToBSplineSurface(surface), box);
        if (hasPositiveWeights(exact.controlPoints)) {
            return {std::move(exact), 0};
        }
    }
    const GeomAdaptor_Surface adaptor(surface);
    const auto at = [&](const Vec2& uv) {
        try {
            return toVec(adaptor.Value(uv.x(), uv.y()).XYZ());
        } catch (const Standard_Failure&) {
            // An offset has no direction at a pole of the surface under it.
            const Vec2 inside = uv + offsetAccuracy * (box.center() - uv);
            return toVec(adaptor.Value(inside.x(), inside.y()).XYZ());
        }
    };
    Box3 extent;
    for (const double u : {0.0, 0.3, 0.6, 1.0}) {
        for (const double v : {0.0, 0.3, 0.6, 1.0}) {
            extent.extend(at(pointIn(box, {u, v})));
        }
    }
    std::array<Breaks, 2> breaks;
    for (const int direction : {0, 1}) {
        breaks[direction] =
            breaksIn(sideOf(box, direction), knotsOf(surface, direction, sideOf(box, direction)));
    }
    const double size = extent.diagonal().norm();
    const double accuracy = kindOf(surface) == SurfaceKind::Offset ? offsetAccuracy : surfaceAccuracy;
    SurfaceFit fit = fitSurface(at, breaks, 4 * accuracy * size + coordinateNoise * extent.center().norm());
    fit.error /= size;
    return fit;
}

Handle(Geom_Surface) untrimmed(Handle(Geom_Surface) surface) {
    while (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface)) {
        surface = trimmed->BasisSurface();
    }
    return surface;
}

SurfaceKind kindOf(const Handle(Geom_Surface) & surface) {
    switch (GeomAdaptor_Surface(surface).GetType()) {
    case GeomAbs_Plane:
        return SurfaceKind::Plane;
    case GeomAbs_Cylinder:
        return SurfaceKind::Cylinder;
    case GeomAbs_Cone:
        return SurfaceKind::Cone;
    case GeomAbs_Sphere:
        return SurfaceKind::Sphere;
    case GeomAbs_Torus:
        return SurfaceKind::Torus;
    case GeomAbs_SurfaceOfRevolution:
        return SurfaceKind::Revolved;
    case GeomAbs_SurfaceOfExtrusion:
        return SurfaceKind::Extruded;
    case GeomAbs_OffsetSurface:
        return SurfaceKind::Offset;
    default:
        return SurfaceKind::Freeform;
    }
}

} // namespace selvage

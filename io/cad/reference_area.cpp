#include "io/cad/reference_area.h"

#include "core/spline/coordinates.h"
#include "core/spline/gauss.h"
#include "io/cad/shells.h"

#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// Whether the kernel's fixed rule, which is much quicker than its adaptive one, is accurate on a face.
bool suitsFixedRule(const TopoDS_Face& face) {
    const GeomAbs_SurfaceType surface = BRepAdaptor_Surface(face, false).GetType();
    if (surface != GeomAbs_Plane && surface != GeomAbs_Cylinder && surface != GeomAbs_Cone) {
        return false;
    }
    for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
        const GeomAbs_CurveType curve = BRepAdaptor_Curve2d(TopoDS::Edge(edge.Current()), face).GetType();
        if (curve != GeomAbs_Line && curve != GeomAbs_Circle) {
            return false;
        }
    }
    return true;
}

/// Gauss's rule on equal pieces.
template <class Function>
double integralOver(Interval range, int pieces, const Function& function) {
    constexpr int order = 6;
    double sum = 0;
    for (int piece = 0; piece < pieces; ++piece) {
        for (const GaussPoint& point : gaussRule(order)) {
            sum += point.weight * function(range.at((piece + point.at) / pieces));
        }
    }
    return sum * range.length() / pieces;
}

/// Green's theorem on the kernel's own surface and curves, with a few points on each polynomial piece.
double areaFromOutline(const TopoDS_Face& face) {
    constexpr int leastPieces = 8;
    const BRepAdaptor_Surface surface(face);
    const int piecesU = leastPieces + surface.NbUIntervals(GeomAbs_CN);
    const int piecesV = leastPieces + 2 * surface.NbVIntervals(GeomAbs_CN);
    const auto stripArea = [&](const gp_Pnt2d& end) {
        return integralOver({surface.FirstUParameter(), end.X()}, piecesU, [&](double u) {
            gp_Pnt point;
            gp_Vec du;
            gp_Vec dv;
            surface.D1(u, end.Y(), point, du, dv);
            return du.CrossMagnitude(dv);
        });
    };
    double area = 0;
    for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
        if (!boundsFace(edge.Current())) {
            continue;
        }
        const BRepAdaptor_Curve2d curve(TopoDS::Edge(edge.Current()), face);
        const double sense = edge.Current().Orientation() == TopAbs_FORWARD ? 1 : -1;
        const int spans = curve.NbIntervals(GeomAbs_CN);
        TColStd_Array1OfReal knots(1, spans + 1);
        curve.Intervals(knots, GeomAbs_CN);
        for (int span = 1; span <= spans; ++span) {
            area += sense * integralOver({knots(span), knots(span + 1)}, piecesV / spans + 1, [&](double t) {
                        const double rise = curve.DN(t, 1).Y();
                        return rise == 0 ? 0 : rise * stripArea(curve.Value(t));
                    });
        }
    }
    return std::abs(area);
}

} // namespace

double referenceAreaOf(const TopoDS_Face& face) {
    constexpr double adaptiveAccuracy = 1e-6;
    constexpr double agreement = 1e-4;
    GProp_GProps fixed;
    BRepGProp::SurfaceProperties(face, fixed);
    if (suitsFixedRule(face)) {
        return std::abs(fixed.Mass());
    }
    // The adaptive rule's error estimate is blind on a symmetric face, such as an extruded ellipse, where it
    // can be 3% off. So it is believed only where the fixed rule bears it out.
    GProp_GProps adaptive;
    BRepGProp::SurfaceProperties(face, adaptive, adaptiveAccuracy);
    const double area = std::abs(adaptive.Mass());
    return std::abs(adaptive.Mass() - fixed.Mass()) <= agreement * area ? area : areaFromOutline(face);
}

double areaSlackOf(const TopoDS_Face& face) {
    double slack = 0;
    for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
        const TopoDS_Edge& current = TopoDS::Edge(edge.Current());
        double tolerance = BRep_Tool::Tolerance(current);
        for (TopExp_Explorer vertex(current, TopAbs_VERTEX); vertex.More(); vertex.Next()) {
            tolerance = std::max(tolerance, BRep_Tool::Tolerance(TopoDS::Vertex(vertex.Current())));
        }
        slack += tolerance * roughLengthOf(current);
    }
    return slack;
}

} // namespace selvage

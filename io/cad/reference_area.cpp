#include "io/cad/reference_area.h"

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

} // namespace

double referenceAreaOf(const TopoDS_Face& face) {
    constexpr double accuracy = 1e-6;
    GProp_GProps properties;
    if (suitsFixedRule(face)) {
        BRepGProp::SurfaceProperties(face, properties);
    } else {
        BRepGProp::SurfaceProperties(face, properties, accuracy);
    }
    return std::abs(properties.Mass());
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

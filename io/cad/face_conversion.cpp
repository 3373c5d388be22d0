#include "io/cad/face_conversion.h"

#include "core/geometry/local_origin.h"
#include "core/spline/spline_edit.h"
#include "io/cad/creases.h"
#include "io/cad/even_speed.h"
#include "io/cad/kernel_splines.h"
#include "io/cad/reference_area.h"
#include "io/cad/reprojection.h"

#include <BRep_Tool.hxx>

#include <Geom_Plane.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <ShapeConstruct_ProjectCurveOnSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <algorithm>

namespace selvage {
namespace {

/// A fit that misses by more than this share of the face is refused.
constexpr double worstFit = 1e-4;

struct FaceEdge {
    /// Oriented as in the face with its surface's own normal.
    TopoDS_Edge edge;
    EdgeKind kind;
    int neighbor;

    [[nodiscard]] TrimCurve trim(const NurbsCurve& curve) const {
        return {edge.Orientation() == TopAbs_REVERSED ? reversed(curve) : curve, kind, neighbor};
    }
};

using Wires = std::vector<std::vector<FaceEdge>>;

FaceEdge classifyEdge(const TopoDS_Edge& edge, int face, const EdgeUses& uses, double modelSize) {
    if (BRep_Tool::Degenerated(edge)) {
        return {edge, EdgeKind::Pole, -1};
    }
    const std::vector<EdgeUses::Use>& all = uses.of(edge);
    if (std::count_if(all.begin(), all.end(), [&](EdgeUses::Use use) { return use.face == face; }) > 1) {
        return {edge, EdgeKind::Seam, -1};
    }
    if (all.size() == 1) {
        return {edge, isPointLike(edge, modelSize) ? EdgeKind::Pole : EdgeKind::Open, -1};
    }
    return {edge, EdgeKind::Shared, all[all[0].face == face ? 1 : 0].face};
}

Wires wiresOf(const TopoDS_Face& face, int index, const EdgeUses& uses, double modelSize,
              const EdgeLabel& label) {
    Wires wires;
    for (TopExp_Explorer wire(face, TopAbs_WIRE); wire.More(); wire.Next()) {
        wires.emplace_back();
        for (TopExp_Explorer edge(wire.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
            if (boundsFace(edge.Current())) {
                FaceEdge& added = wires.back().emplace_back(
                    classifyEdge(TopoDS::Edge(edge.Current()), index, uses, modelSize));
                if (label && added.kind == EdgeKind::Shared) {
                    added.neighbor = label(added.edge);
                }
            }
        }
    }
    return wires;
}

/// The edge's curve in the face's parameter plane; a projection if the file has none.
std::optional<NurbsCurve> parameterCurve(const TopoDS_Edge& edge, const TopoDS_Face& face) {
    Interval range;
    Handle(Geom2d_Curve) curve = BRep_Tool::CurveOnSurface(edge, face, range.from, range.to);
    if (curve.IsNull()) {
        if (Handle(Geom_Curve) inSpace = BRep_Tool::Curve(edge, range.from, range.to)) {
            ShapeConstruct_ProjectCurveOnSurface projector;
            projector.Init(BRep_Tool::Surface(face), BRep_Tool::Tolerance(edge));
            projector.Perform(inSpace, range.from, range.to, curve);
        }
    }
    if (curve.IsNull() || !(range.length() > 0)) {
        return std::nullopt;
    }
    return splineOf(curve, range);
}

/// The plane of a surface's control points, if they have one, with the surface's normal.
std::optional<PlaneFrame> planeOf(const NurbsSurface& surface, double modelSize) {
    constexpr double flatShareOfModel = 1e-7;
    constexpr double flatShareOfFace = 1e-5;
    const SurfacePoint middle = surface.evaluate(pointIn(surface.domain(), {0.47, 0.53}));
    const Vec3 normal = middle.areaVector().normalized();
    Box3 extent;
    double height = 0;
    for (const Eigen::Vector4d& control : surface.controlPoints) {
        extent.extend(control.hnormalized());
        height = std::max(height, std::abs(normal.dot(control.hnormalized() - middle.position)));
    }
    if (normal.isZero() ||
        height > std::min(flatShareOfModel * modelSize, flatShareOfFace * extent.diagonal().norm())) {
        return std::nullopt;
    }
    return PlaneFrame{middle.position, middle.du.normalized(), normal.cross(middle.du).normalized()};
}

/// A plane needs no parameter curves: the edges themselves lie in it. Nothing if one has no curve in space.
std::optional<Face> flatFace(PlaneFrame frame, const Wires& wires, bool turnedOver, double modelSize) {
    if (turnedOver) {
        frame.y = -frame.y;
    }
    // A file in survey coordinates may give a plane by a point far from the model, which is near the origin.
    if (isFarAway(frame.origin, modelSize)) {
        frame.origin = frame.at(frame.project(Vec3::Zero()));
    }
    std::vector<TrimLoop> loops;
    for (const std::vector<FaceEdge>& wire : wires) {
        loops.emplace_back();
        for (const FaceEdge& edge : wire) {
            if (edge.kind == EdgeKind::Pole || edge.kind == EdgeKind::Seam) {
                continue;
            }
            Interval range;
            const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge.edge, range.from, range.to);
            if (curve.IsNull()) {
                return std::nullopt;
            }
            if (range.length() > 0) {
                loops.back().push_back(edge.trim(splineOf(curve, range, frame)));
            }
        }
    }
    return planarFace(frame, std::move(loops), modelSize);
}

NurbsSurface placedSurface(const TopoDS_Face& face, const Box2& box) {
    TopLoc_Location location;
    SurfaceFit fit = splineOf(untrimmed(BRep_Tool::Surface(face, location)), box);
    if (!(fit.error <= worstFit)) {
        throw std::range_error("its surface is too irregular to follow");
    }
    Eigen::Matrix4d placement = Eigen::Matrix4d::Identity();
    for (int row = 0; row < 3; ++row) {
        for (int column = 0; column < 4; ++column) {
            placement(row, column) = location.Transformation().Value(row + 1, column + 1);
        }
    }
    for (Eigen::Vector4d& control : fit.surface.controlPoints) {
        control = placement * control;
    }
    return std::move(fit.surface);
}

void turnOver(Face& face) {
    face.surface = mirrored(std::move(face.surface));
    for (TrimLoop& loop : face.loops) {
        for (TrimCurve& trim : loop) {
            trim.curve = mapped(std::move(trim.curve), Eigen::Affine2d(Eigen::Scaling(-1.0, 1.0)));
        }
    }
}

Face curvedFace(const TopoDS_Face& shape, SurfaceKind kind, const Wires& wires, bool turnedOver,
                double modelSize) {
    Face face{.kind = kind};
    Wires drawn;
    for (const std::vector<FaceEdge>& wire : wires) {
        face.loops.emplace_back();
        drawn.emplace_back();
        for (const FaceEdge& edge : wire) {
            if (std::optional<NurbsCurve> curve = parameterCurve(edge.edge, shape)) {
                face.loops.back().push_back({std::move(*curve)});
                drawn.back().push_back(edge);
            }
        }
    }
    const Box2 box = boundsOf(face.loops);
    if (!(box.sizes().minCoeff() > 0)) {
        return {};
    }
    face.surface = placedSurface(shape, box);
    if (const std::optional<PlaneFrame> plane = planeOf(face.surface, modelSize)) {
        if (std::optional<Face> flat = flatFace(*plane, wires, turnedOver, modelSize)) {
            return std::move(*flat);
        }
    }
    for (std::size_t w = 0; w < drawn.size(); ++w) {
        for (std::size_t e = 0; e < drawn[w].size(); ++e) {
            const FaceEdge& edge = drawn[w][e];
            NurbsCurve curve = std::move(face.loops[w][e].curve);
            if (edge.kind == EdgeKind::Shared && BRep_Tool::SameParameter(edge.edge)) {
                curve =
                    reprojected(curve, BRepAdaptor_Curve(edge.edge), face.surface, modelSize).value_or(curve);
            }
            face.loops[w][e] = edge.trim(curve);
        }
    }
    if (turnedOver) {
        turnOver(face);
    }
    tidyLoops(face, modelSize);
    if (!face.loops.empty()) {
        evenOutSpeed(face, modelSize);
        face.creases = {findCreases(face.surface, 0), findCreases(face.surface, 1)};
    }
    return face;
}

Face convertedFace(const TopoDS_Face& oriented, int index, const EdgeUses& uses, double modelSize,
                   const EdgeLabel& label) {
    const TopoDS_Face shape = TopoDS::Face(oriented.Oriented(TopAbs_FORWARD));
    const bool turnedOver = oriented.Orientation() == TopAbs_REVERSED;
    const Wires wires = wiresOf(shape, index, uses, modelSize, label);
    TopLoc_Location location;
    const Handle(Geom_Surface) surface = untrimmed(BRep_Tool::Surface(shape, location));
    std::optional<Face> face;
    if (const auto plane = Handle(Geom_Plane)::DownCast(surface)) {
        const gp_Ax3 axes = plane->Position().Transformed(location.Transformation());
        face = flatFace(
            {toVec(axes.Location().XYZ()), toVec(axes.XDirection().XYZ()), toVec(axes.YDirection().XYZ())},
            wires, turnedOver, modelSize);
    }
    if (!face) {
        face = curvedFace(shape, kindOf(surface), wires, turnedOver, modelSize);
    }
    face->referenceArea = referenceAreaOf(shape);
    face->areaSlack = areaSlackOf(shape);
    return std::move(*face);
}

} // namespace

ConvertedFace convertFace(const FaceList& faces, int index, const EdgeUses& uses, double modelSize,
                          const EdgeLabel& label) {
    // A face that comes out empty must be no larger than this share of the model's size squared.
    constexpr double negligibleArea = 1e-8;
    try {
        Face face = convertedFace(faces[index].face, index, uses, modelSize, label);
        if (face.loops.empty() && !(*face.referenceArea <= negligibleArea * modelSize * modelSize)) {
            return {{}, "its edges enclose nothing"};
        }
        return {std::move(face), {}};
    } catch (const Standard_Failure&) {
        return {{}, "its geometry cannot be evaluated"};
    } catch (const std::runtime_error& error) {
        return {{}, error.what()};
    }
}

} // namespace selvage

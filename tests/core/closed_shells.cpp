#include "tests/core/closed_shells.h"

#include "core/geometry/edge_path.h"
#include "core/geometry/face_replacement.h"
#include "core/geometry/measures.h"
#include "core/geometry/relink.h"
#include "tests/core/shapes.h"

#include <cmath>
#include <map>
#include <ranges>

namespace selvage::shapes {
namespace {

/// An imported seam names no neighbour.
int faceAcross(const TrimCurve& trim, int face) {
    return trim.kind == EdgeKind::Seam && trim.neighbor < 0 ? face : trim.neighbor;
}

bool isMetBy(const Model& model, int face, const TrimCurve& own, const Vec3& point, double tolerance) {
    const int across = faceAcross(own, face);
    const Face& neighbor = model.faces[across];
    for (const TrimCurve& trim : neighbor.loops | std::views::join) {
        if (&trim != &own && faceAcross(trim, across) == face &&
            (EdgePath(neighbor.surface, trim.curve).nearest(point).position - point).norm() < tolerance) {
            return true;
        }
    }
    return false;
}

std::string flawOfEdge(const Model& model, int f, const TrimCurve& trim, const TrimCurve& next,
                       double tolerance) {
    const Face& face = model.faces[f];
    if ((trim.curve.end() - next.curve.start()).norm() > 1e-8 * (1 + trim.curve.end().norm())) {
        return "has a gap in a loop";
    }
    if (trim.kind == EdgeKind::Pole) {
        return "";
    }
    const int across = faceAcross(trim, f);
    if (across < 0 || trim.kind != (across == f ? EdgeKind::Seam : EdgeKind::Shared) ||
        model.faces.at(across).part != face.part) {
        return "has an edge that is open or of the wrong kind";
    }
    for (const double fraction : {0.1, 0.5, 0.9}) {
        const Vec3 point =
            face.surface.evaluate(trim.curve.evaluate(trim.curve.knots.domain().at(fraction)).position)
                .position;
        if (!isMetBy(model, f, trim, point, face.role == FaceRole::Distant ? 100 * tolerance : tolerance)) {
            return "is not met by face " + std::to_string(trim.neighbor);
        }
    }
    return "";
}

bool liesOnItsTwin(const Model& model, int f) {
    const Face& face = model.faces[f];
    const Face& twin = model.faces[face.twin];
    const Face expected = twinIsCopy(model, f) ? face : mirrored(face);
    const auto sameCurve = [](const TrimCurve& a, const TrimCurve& b) {
        return (a.curve.start() - b.curve.start()).norm() < 1e-9;
    };
    return twin.twin == f && twin.surface.controlPoints == expected.surface.controlPoints &&
           std::ranges::equal(twin.loops | std::views::join, expected.loops | std::views::join, sameCurve);
}

void openEdgesOf(Face& face) {
    for (TrimCurve& trim : face.loops | std::views::join) {
        trim = {trim.curve, trim.kind == EdgeKind::Pole ? EdgeKind::Pole : EdgeKind::Open};
    }
}

} // namespace

Model moved(Model model, const Vec3& shift) {
    return transformed(std::move(model), Eigen::Affine3d(Eigen::Translation3d(shift)));
}

Model assembly(const std::vector<Model>& solids) {
    Model model;
    for (int s = 0; s < std::ssize(solids); ++s) {
        model.parts.push_back({"", {s}, measure(solids[s]).volume});
        std::vector<Face> faces = solids[s].faces;
        const std::vector<FaceMeasures> earlier = measure(model).faces;
        int body = s;
        for (int f = 0; f < std::ssize(faces); ++f) {
            const FaceMeasures own = measure(faces[f]);
            for (int e = 0; e < std::ssize(earlier); ++e) {
                if (std::abs(own.area - earlier[e].area) + (own.centroid - earlier[e].centroid).norm() <
                    1e-5) {
                    faces[f] = mirrored(model.faces[e]);
                    faces[f].twin = e;
                    model.faces[e].twin = static_cast<int>(earlier.size()) + f;
                    body = model.faces[e].body;
                }
            }
        }
        for (Face& face : faces) {
            openEdgesOf(face);
            face.part = s;
            face.body = body;
            model.faces.push_back(face);
        }
    }
    model.solids = static_cast<int>(solids.size());
    relink(model);
    return model;
}

Model hollowSphere(double inner, double outer) {
    Model model = sphere(outer);
    appendFaces(model, {mirrored(sphere(inner).faces[0])});
    return model;
}

std::string flawOf(const Model& model, double tolerance) {
    const ModelMeasures measures = measure(model);
    std::map<int, FaceMeasures> parts;
    for (int f = 0; f < std::ssize(model.faces); ++f) {
        const Face& face = model.faces[f];
        for (const TrimLoop& loop : face.loops) {
            for (std::size_t i = 0; i < loop.size(); ++i) {
                const std::string flaw =
                    flawOfEdge(model, f, loop[i], loop[(i + 1) % loop.size()], tolerance);
                if (!flaw.empty()) {
                    return "Face " + std::to_string(f) + " " + flaw;
                }
            }
        }
        if (face.twin >= 0 && !liesOnItsTwin(model, f)) {
            return "Face " + std::to_string(f) + " differs from its twin";
        }
        // The distant faces together stand for a lid on the near ground, whose area would be lost beside
        // theirs.
        if (face.role != FaceRole::Distant) {
            parts[face.part].areaVector += measures.faces[f].areaVector;
            parts[face.part].area += measures.faces[f].area;
        } else if (face.kind == SurfaceKind::Plane) {
            const Vec2 corner = face.surface.domain().min();
            const Vec3 diameter = face.surface.evaluate(corner).position -
                                  face.surface.evaluate(corner + Vec2(M_PI, 0)).position;
            parts[face.part].areaVector.z() += M_PI * diameter.squaredNorm() / 4;
        }
    }
    for (const auto& [part, sum] : parts) {
        if (sum.areaVector.norm() > tolerance * std::sqrt(sum.area)) {
            return "Part " + std::to_string(part) + " does not close";
        }
    }
    return "";
}

double areaOf(const Model& model, const std::vector<int>& faces) {
    double area = 0;
    for (const int f : faces) {
        area += measure(model.faces.at(f)).area;
    }
    return area;
}

} // namespace selvage::shapes

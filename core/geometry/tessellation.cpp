#include "core/geometry/tessellation.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace selvage {
namespace {

constexpr int maxSegments = 400;

MeshVertex vertexAt(const Face& face, const Vec2& uv) {
    return {uv, face.surface.evaluate(uv).position, face.surface.normal(uv)};
}

double angleBetween(const Vec3& a, const Vec3& b) {
    return std::atan2(a.cross(b).norm(), a.dot(b));
}

/// The edges that a path over [0, 1] needs, going by how much it and the normal along it turn.
int segmentsAlong(const Face& face, const std::function<Vec2(double)>& path, int samples,
                  MeshDensity density) {
    // A path along a pole does not move, and its chords are only the errors of fitting and rounding.
    const SurfacePoint middle = face.surface.evaluate(path(0.5));
    const double noise = 1e-7 * (middle.tangent(0).norm() * face.surface.knots[0].domain().length() +
                                 middle.tangent(1).norm() * face.surface.knots[1].domain().length()) +
                         1e-13 * middle.position.norm();
    double pathTurn = 0;
    double normalTurn = 0;
    MeshVertex previous = vertexAt(face, path(0));
    Vec3 heading = Vec3::Zero();
    for (int i = 1; i <= samples; ++i) {
        const MeshVertex next = vertexAt(face, path(static_cast<double>(i) / samples));
        const Vec3 chord = next.position - previous.position;
        if (chord.norm() > noise) {
            pathTurn += angleBetween(heading, chord);
            heading = chord;
        }
        normalTurn += angleBetween(previous.normal, next.normal);
        previous = next;
    }
    const double turn = std::max(pathTurn * samples / (samples - 1), normalTurn);
    return std::clamp(static_cast<int>(std::ceil(turn / density.angle)), density.segments,
                      std::max(maxSegments, density.segments));
}

std::array<int, 2> segmentsOf(const Face& face, const Cell& cell, MeshDensity density) {
    std::array<int, 2> counts{};
    for (const double across : {0.0, 1.0}) {
        const auto alongS = [&](double t) { return cell.at({t, across}); };
        const auto alongR = [&](double t) { return cell.at({across, t}); };
        counts = {std::max(counts[0], segmentsAlong(face, alongS, 4, density)),
                  std::max(counts[1], segmentsAlong(face, alongR, 4, density))};
    }
    return counts;
}

} // namespace

FaceMesh tessellate(const Face& face, std::span<const Cell> cells, MeshDensity density) {
    FaceMesh mesh;
    for (int c = 0; c < static_cast<int>(cells.size()); ++c) {
        const auto [along, across] = segmentsOf(face, cells[c], density);
        const int first = static_cast<int>(mesh.vertices.size());
        for (int i = 0; i <= along; ++i) {
            const Ruling line = cells[c].ruling(static_cast<double>(i) / along);
            for (int j = 0; j <= across; ++j) {
                mesh.vertices.push_back(vertexAt(face, {line.u, line.v.at(static_cast<double>(j) / across)}));
            }
        }
        for (int i = 0; i < along; ++i) {
            for (int j = 0; j < across; ++j) {
                const int corner = first + i * (across + 1) + j;
                const int beside = corner + across + 1;
                mesh.triangles.push_back({corner, beside, beside + 1});
                mesh.triangles.push_back({corner, beside + 1, corner + 1});
            }
        }
        mesh.cellOfTriangle.resize(mesh.triangles.size(), c);
    }
    return mesh;
}

std::vector<MeshVertex> polyline(const Face& face, const NurbsCurve& curve, MeshDensity density) {
    std::vector<MeshVertex> points{vertexAt(face, curve.start())};
    for (const int span : curve.knots.spans()) {
        const auto path = [&](double t) { return curve.evaluate(curve.knots.span(span).at(t)).position; };
        const int segments = segmentsAlong(face, path, 12, density);
        for (int i = 1; i <= segments; ++i) {
            points.push_back(vertexAt(face, path(static_cast<double>(i) / segments)));
        }
    }
    return points;
}

std::vector<MeshVertex> outline(const Face& face, const Cell& cell, MeshDensity density) {
    const std::array<int, 2> counts = segmentsOf(face, cell, density);
    const std::array<Vec2, 5> corners{Vec2(0, 0), Vec2(1, 0), Vec2(1, 1), Vec2(0, 1), Vec2(0, 0)};
    std::vector<MeshVertex> points{vertexAt(face, cell.at(corners[0]))};
    for (int side = 0; side < 4; ++side) {
        for (int i = 1; i <= counts[side % 2]; ++i) {
            const double t = static_cast<double>(i) / counts[side % 2];
            points.push_back(vertexAt(face, cell.at((1 - t) * corners[side] + t * corners[side + 1])));
        }
    }
    return points;
}

} // namespace selvage

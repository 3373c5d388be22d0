#include "tests/core/shapes.h"

#include <cmath>

namespace selvage::shapes {
namespace {

const double diagonalWeight = std::sqrt(0.5);

/// A unit arc of whole quarter turns, from the given quarter on.
NurbsCurve quarterArcs(int first, int count) {
    std::vector<double> knots{0, 0, 0};
    for (int i = 1; i <= count; ++i) {
        knots.insert(knots.end(), i == count ? 3 : 2, i);
    }
    NurbsCurve arc{KnotVector(2, knots), {}};
    for (int i = 0; i <= 2 * count; ++i) {
        const double angle = (first + i / 2.0) * M_PI / 2;
        arc.controlPoints.emplace_back(std::cos(angle), std::sin(angle), i % 2 ? diagonalWeight : 1);
    }
    return arc;
}

/// Turns a curve of (radius, z) about the z axis.
Face revolved(const NurbsCurve& profile, SurfaceKind kind) {
    const NurbsCurve turn = quarterArcs(0, 4);
    Face face{{{turn.knots, profile.knots}, {}}};
    for (const auto& p : profile.controlPoints) {
        for (const auto& t : turn.controlPoints) {
            face.surface.controlPoints.emplace_back(t.x() * p.x(), t.y() * p.x(), t.z() * p.y(),
                                                    t.z() * p.z());
        }
    }
    const double end = profile.knots.domain().to;
    face.loops = {polygon({{0, 0}, {4, 0}, {4, end}, {0, end}})};
    face.loops[0][1].kind = face.loops[0][3].kind = EdgeKind::Seam;
    face.loops[0][1].neighbor = face.loops[0][3].neighbor = 0;
    face.creases[0] = {{1, 1}, {2, 1}, {3, 1}};
    face.kind = kind;
    return face;
}

} // namespace

TrimLoop polygon(const std::vector<Vec2>& corners) {
    TrimLoop loop;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        loop.push_back({NurbsCurve::line(corners[i], corners[(i + 1) % corners.size()])});
    }
    return loop;
}

TrimLoop circle(const Vec2& center, double radius, bool hole) {
    NurbsCurve curve = quarterArcs(0, 4);
    for (auto& p : curve.controlPoints) {
        p.head<2>() = p.z() * center + radius * Vec2(p.x(), hole ? -p.y() : p.y());
    }
    return {{curve}};
}

Face planarFace(const Vec3& origin, const Vec3& du, const Vec3& dv, std::vector<TrimLoop> loops) {
    Face face;
    for (const Vec3& corner : {origin, Vec3(origin + du), Vec3(origin + dv), Vec3(origin + du + dv)}) {
        face.surface.controlPoints.emplace_back(corner.homogeneous());
    }
    face.loops = std::move(loops);
    face.kind = SurfaceKind::Plane;
    return face;
}

Face flatFace(std::vector<TrimLoop> loops) {
    return planarFace(Vec3::Zero(), Vec3::UnitX(), Vec3::UnitY(), std::move(loops));
}

Model box(const Vec3& corner) {
    Model model;
    for (int f = 0; f < 6; ++f) {
        const int axis = f / 2;
        const int u = (axis + (f % 2 ? 1 : 2)) % 3;
        const int v = 3 - axis - u;
        TrimLoop loop = polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}});
        loop[0].neighbor = 2 * v;
        loop[1].neighbor = 2 * u + 1;
        loop[2].neighbor = 2 * v + 1;
        loop[3].neighbor = 2 * u;
        model.faces.push_back(planarFace((f % 2) * corner[axis] * Vec3::Unit(axis), corner[u] * Vec3::Unit(u),
                                         corner[v] * Vec3::Unit(v), {loop}));
    }
    return model;
}

Model prism(const std::vector<Vec2>& outline, double height) {
    const int count = static_cast<int>(outline.size());
    Model model;
    Vec2 reach = Vec2::Zero();
    for (int k = 0; k < count; ++k) {
        const Vec2 side = outline[(k + 1) % count] - outline[k];
        TrimLoop loop = polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}});
        loop[0].neighbor = count;
        loop[1].neighbor = (k + 1) % count;
        loop[2].neighbor = count + 1;
        loop[3].neighbor = (k + count - 1) % count;
        model.faces.push_back(
            planarFace({outline[k].x(), outline[k].y(), 0}, {side.x(), side.y(), 0}, {0, 0, height}, {loop}));
        reach = reach.cwiseMax(outline[k]);
    }
    std::vector<Vec2> above;
    std::vector<Vec2> below;
    for (int k = 0; k < count; ++k) {
        above.emplace_back(outline[k].cwiseQuotient(reach));
        below.emplace_back(outline[(count - k) % count].cwiseQuotient(reach).reverse());
    }
    TrimLoop top = polygon(above);
    TrimLoop bottom = polygon(below);
    for (int k = 0; k < count; ++k) {
        top[k].neighbor = k;
        bottom[k].neighbor = count - 1 - k;
    }
    const Vec3 x(reach.x(), 0, 0);
    const Vec3 y(0, reach.y(), 0);
    model.faces.push_back(planarFace(Vec3::Zero(), y, x, {bottom}));
    model.faces.push_back(planarFace({0, 0, height}, x, y, {top}));
    return model;
}

Model sphere(double radius) {
    Face face = revolved(quarterArcs(-1, 2), SurfaceKind::Sphere);
    face.creases[1] = {{1, 1}};
    face.loops[0][0].kind = face.loops[0][2].kind = EdgeKind::Pole;
    return scaled({{face}}, radius);
}

Model cylinder(double radius, double height) {
    Model model{{revolved(NurbsCurve::line({radius, 0}, {radius, height}), SurfaceKind::Cylinder)}};
    model.faces[0].loops[0][0].neighbor = 1;
    model.faces[0].loops[0][2].neighbor = 2;
    TrimLoop rim = circle({0.5, 0.5}, 0.5);
    rim[0].neighbor = 0;
    const Vec3 x = 2 * radius * Vec3::UnitX();
    const Vec3 y = 2 * radius * Vec3::UnitY();
    model.faces.push_back(planarFace({-radius, -radius, 0}, y, x, {rim}));
    model.faces.push_back(planarFace({-radius, -radius, height}, x, y, {rim}));
    return model;
}

} // namespace selvage::shapes

#include "ui/scene/glyphs.h"

#include <numbers>

namespace selvage {
namespace {

/// Sweeps a profile of (height, radius) pairs around an axis. Heights must not fall.
void addRevolved(Patch& patch, const Vec3& origin, const Vec3& axis, double size,
                 std::initializer_list<Vec2> profile) {
    constexpr int sides = 10;
    const Vec3 first = axis.unitOrthogonal();
    for (const Vec2* from = profile.begin(); from + 1 != profile.end(); ++from) {
        const Vec2 slope = (from[1] - from[0]).normalized();
        const int base = static_cast<int>(patch.positions.size());
        for (int side = 0; side < sides; ++side) {
            const Vec3 radial = Eigen::AngleAxisd(2 * std::numbers::pi * side / sides, axis) * first;
            for (const Vec2& point : {from[0], from[1]}) {
                patch.positions.emplace_back(origin + size * (point.x() * axis + point.y() * radial));
                patch.normals.emplace_back(slope.x() * radial - slope.y() * axis);
            }
            const int here = base + 2 * side;
            const int next = base + 2 * ((side + 1) % sides);
            patch.indices.insert(patch.indices.end(), {here, next, next + 1, here, next + 1, here + 1});
        }
    }
}

} // namespace

void addArrow(Patch& patch, const GlyphSite& site, const Vec3& vector, double length) {
    if (vector.isZero(0)) {
        return;
    }
    const Vec3 direction = vector.normalized();
    const double lean = direction.dot(site.normal);
    Vec3 tail = lean < -0.1 ? Vec3(site.position - length * direction) : site.position;
    tail += std::abs(lean) < 0.3 ? Vec3(0.06 * length * site.normal) : Vec3::Zero();
    addRevolved(patch, tail, direction, length, {{0, 0}, {0, 0.03}, {0.68, 0.03}, {0.68, 0.11}, {1, 0}});
}

void addCone(Patch& patch, const GlyphSite& site, const Vec3& axis, double length) {
    addRevolved(patch, site.position, axis.dot(site.normal) < 0 ? Vec3(-axis) : axis, length,
                {{0, 0}, {0.36, 0.16}, {0.36, 0}});
}

void addBall(Patch& patch, const GlyphSite& site, double length) {
    addRevolved(patch, site.position, site.normal, 0.13 * length,
                {{0, 0}, {0.13, 0.5}, {0.5, 0.87}, {1, 1}, {1.5, 0.87}, {1.87, 0.5}, {2, 0}});
}

void addDoubleArrow(Patch& patch, const GlyphSite& site, double length) {
    addRevolved(patch, site.position, site.normal, 0.45 * length,
                {{0, 0}, {0.3, 0.12}, {0.3, 0.03}, {0.7, 0.03}, {0.7, 0.12}, {1, 0}});
}

void addBellows(Patch& patch, const GlyphSite& site, double length) {
    addRevolved(patch, site.position, site.normal, 0.55 * length,
                {{0, 0.04},
                 {0.15, 0.2},
                 {0.3, 0.04},
                 {0.45, 0.2},
                 {0.6, 0.04},
                 {0.75, 0.2},
                 {0.9, 0.04},
                 {0.9, 0.26},
                 {1, 0.26},
                 {1, 0}});
}

void addRod(Patch& patch, const Vec3& from, const Vec3& to, double radius) {
    const double length = (to - from).norm();
    if (length > 0) {
        addRevolved(patch, from, (to - from) / length, 1,
                    {{0, 0}, {0, radius}, {length, radius}, {length, 0}});
    }
}

SharedPatch gravityGlyph(const Vec3& gravity, const Box3& bounds) {
    const double length = 2 * glyphLength * bounds.diagonal().norm();
    Patch patch;
    addArrow(patch, {-1, bounds.max(), Vec3::Ones().normalized()}, gravity, length);
    return finished(std::move(patch));
}

SharedPatch turningGlyph(const Vec3& center, const Vec3& axis, double radius) {
    constexpr int steps = 30;
    constexpr double sweep = 1.5 * std::numbers::pi;
    const auto spoke = [&](int step) -> Vec3 {
        return radius * (Eigen::AngleAxisd(sweep * step / steps, axis) * axis.unitOrthogonal());
    };
    Patch patch;
    for (int step = 0; step < steps; ++step) {
        addRod(patch, center + spoke(step), center + spoke(step + 1), 0.05 * radius);
    }
    addRevolved(patch, center + spoke(steps), axis.cross(spoke(steps)).normalized(), radius,
                {{0, 0}, {0, 0.18}, {0.55, 0}});
    return finished(std::move(patch));
}

} // namespace selvage

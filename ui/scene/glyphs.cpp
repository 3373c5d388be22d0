#include "ui/scene/glyphs.h"

#include <algorithm>
#include <map>
#include <numbers>

namespace selvage {
namespace {

/// Relative to the model's diagonal.
constexpr double glyphLength = 0.065;
constexpr double glyphSpacing = 0.06;
constexpr int mostGlyphs = 70;
constexpr int leastGlyphs = 5;

struct GlyphSite {
    int face;
    Vec3 position;
    Vec3 normal;
};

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

/// The arrow stays outside the model, so its tip or its tail touches the site.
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

/// Points spread evenly by area, with a low-discrepancy sequence.
std::vector<GlyphSite> candidateSites(const Patches& surfaces, int count, double& area) {
    struct Triangle {
        const Patch* patch;
        const int* corners;
        double areaSoFar;
    };
    std::vector<Triangle> triangles;
    area = 0;
    for (const SharedPatch& patch : surfaces) {
        for (std::size_t first = 0; first < patch->indices.size(); first += 3) {
            const int* corners = &patch->indices[first];
            const Vec3& origin = patch->positions[corners[0]];
            area +=
                (patch->positions[corners[1]] - origin).cross(patch->positions[corners[2]] - origin).norm() /
                2;
            triangles.push_back({patch.get(), corners, area});
        }
    }
    std::vector<GlyphSite> sites;
    for (int i = 0; i < count && area > 0; ++i) {
        const auto& [patch, corners, areaSoFar] =
            *std::ranges::lower_bound(triangles, area * (i + 0.5) / count, {}, &Triangle::areaSoFar);
        const double reach = std::sqrt(std::fmod(0.5 + i * 0.7548776662, 1.0));
        const double turn = std::fmod(0.5 + i * 0.5698402910, 1.0);
        const auto blend = [&, at = corners](const std::vector<Vec3>& data) -> Vec3 {
            return (1 - reach) * data[at[0]] + reach * ((1 - turn) * data[at[1]] + turn * data[at[2]]);
        };
        sites.push_back({patch->face, blend(patch->positions), blend(patch->normals).normalized()});
    }
    return sites;
}

/// Evenly spaced sites: the farthest candidates in turn, then each moved to the middle of those nearest to
/// it.
std::vector<GlyphSite> glyphSites(const Patches& surfaces, double spacing) {
    double area = 0;
    const std::vector<GlyphSite> candidates = candidateSites(surfaces, 1500, area);
    const int count = std::clamp(static_cast<int>(area / (spacing * spacing)), leastGlyphs, mostGlyphs);
    const auto distanceTo = [](const Vec3& point) {
        return [point](const GlyphSite& site) { return (site.position - point).squaredNorm(); };
    };
    std::vector<GlyphSite> sites;
    std::vector<double> gaps(candidates.size(), std::numeric_limits<double>::infinity());
    while (std::ssize(sites) < count && !candidates.empty()) {
        sites.push_back(candidates[std::ranges::max_element(gaps) - gaps.begin()]);
        for (std::size_t i = 0; i < gaps.size(); ++i) {
            gaps[i] = std::min(gaps[i], distanceTo(sites.back().position)(candidates[i]));
        }
    }
    for (int pass = 0; pass < 10; ++pass) {
        std::vector<Eigen::Vector4d> sums(sites.size(), Eigen::Vector4d::Zero());
        for (const GlyphSite& candidate : candidates) {
            const auto owner = std::ranges::min_element(sites, {}, distanceTo(candidate.position));
            sums[owner - sites.begin()] += candidate.position.homogeneous();
        }
        for (std::size_t i = 0; i < sites.size(); ++i) {
            if (sums[i].w() > 0) {
                sites[i] = *std::ranges::min_element(candidates, {}, distanceTo(sums[i].hnormalized()));
            }
        }
    }
    return sites;
}

/// What a load or a prescribed motion does at a site, or zero if it has no direction.
Vec3 actionAt(const Condition& condition, const GlyphSite& site, const Vec3& center, Domain domain) {
    const Vec3 inward = domain == Domain::Interior ? Vec3(-site.normal) : site.normal;
    const Stress& s = condition.stress;
    switch (condition.type) {
    case ConditionType::Pressure:
    case ConditionType::Flux:
        return condition.scalar * inward;
    case ConditionType::Traction:
    case ConditionType::Force:
        return condition.vector;
    case ConditionType::Moment:
        return condition.vector.cross(site.position - center);
    case ConditionType::Excavation:
        return Mat3{{s[0], s[3], s[5]}, {s[3], s[1], s[4]}, {s[5], s[4], s[2]}} * inward;
    case ConditionType::Displacement:
        return {condition.displacement[0].value_or(0), condition.displacement[1].value_or(0),
                condition.displacement[2].value_or(0)};
    default:
        return Vec3::Zero();
    }
}

void addHolds(Patch& patch, const Condition& condition, const GlyphSite& site, double length) {
    if (condition.type == ConditionType::Fixed || condition.type == ConditionType::Potential) {
        addCone(patch, site, site.normal, length);
    } else if (condition.type == ConditionType::Roller) {
        addBall(patch, site, length);
    } else if (condition.type == ConditionType::Convection) {
        addRevolved(patch, site.position, site.normal, 0.45 * length,
                    {{0, 0}, {0.3, 0.12}, {0.3, 0.03}, {0.7, 0.03}, {0.7, 0.12}, {1, 0}});
    } else if (condition.type == ConditionType::Displacement) {
        for (int axis = 0; axis < 3; ++axis) {
            if (condition.displacement[axis] == 0.0) {
                addCone(patch, site, Vec3::Unit(axis), length);
            }
        }
    }
}

} // namespace

Patches glyphsOf(const Condition& condition, std::span<const int> faces, const ModelShape& shape,
                 Domain domain) {
    const double diagonal = shape.bounds.diagonal().norm();
    const std::vector<GlyphSite> sites = glyphSites(onFaces(shape.surfaces, faces), glyphSpacing * diagonal);
    Vec3 center = Vec3::Zero();
    for (const GlyphSite& site : sites) {
        center += site.position / static_cast<double>(sites.size());
    }
    double strongest = 0;
    for (const GlyphSite& site : sites) {
        strongest = std::max(strongest, actionAt(condition, site, center, domain).norm());
    }
    std::map<int, Patch> byFace;
    for (const GlyphSite& site : sites) {
        Patch& patch = byFace[site.face];
        patch.face = site.face;
        const Vec3 action = actionAt(condition, site, center, domain);
        addHolds(patch, condition, site, glyphLength * diagonal);
        addArrow(patch, site, action, glyphLength * diagonal * (0.4 + 0.6 * action.norm() / strongest));
    }
    Patches glyphs;
    for (auto& [face, patch] : byFace) {
        glyphs.push_back(finished(std::move(patch)));
    }
    return glyphs;
}

SharedPatch gravityGlyph(const Vec3& gravity, const Box3& bounds) {
    const double length = 2 * glyphLength * bounds.diagonal().norm();
    Patch patch;
    addArrow(patch, {-1, bounds.max(), Vec3::Ones().normalized()}, gravity, length);
    return finished(std::move(patch));
}

} // namespace selvage

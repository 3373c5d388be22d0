#include "ui/scene/glyph_sites.h"

#include <algorithm>
#include <limits>

namespace selvage {
namespace {

constexpr int mostGlyphs = 70;
constexpr int leastGlyphs = 5;

} // namespace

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

} // namespace selvage

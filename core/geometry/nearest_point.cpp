#include "core/geometry/nearest_point.h"

#include "core/geometry/cell_foot.h"
#include "core/geometry/integration_cells.h"
#include "core/geometry/local_origin.h"
#include "core/platform/parallel.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace selvage {
namespace {

constexpr int tileSamples = 5;

Vec2 sampleSite(int index) {
    return (Vec2(index / tileSamples, index % tileSamples) + Vec2(0.5, 0.5)) / tileSamples;
}

Box3 padded(const Box3& box, double share) {
    const Vec3 margin = Vec3::Constant(share * box.diagonal().norm());
    return {box.min() - margin, box.max() + margin};
}

NearestPoint noneWithin(double radius) {
    return {{-1, Vec2::Zero()}, Vec3::Zero(), radius};
}

} // namespace

NearestPointSearch::NearestPointSearch(const Model& model) : model_(&model), faces_(model.faces.size()) {
    // Covers what bulges between the samples.
    constexpr double padding = 0.03;
    parallelFor(static_cast<int>(faces_.size()), [&](int f) {
        const NurbsSurface& surface = model.faces[f].surface;
        for (const Cell& cell : integrationCells(model.faces[f])) {
            Tile tile{cell};
            std::array<std::array<Vec3, tileSamples + 1>, tileSamples + 1> corners;
            for (int i = 0; i <= tileSamples; ++i) {
                for (int j = 0; j <= tileSamples; ++j) {
                    corners[i][j] = surface.evaluate(cell.at(Vec2(i, j) / tileSamples)).position;
                }
            }
            for (int k = 0; k < tileSamples * tileSamples; ++k) {
                Box3 patch(tile.samples.emplace_back(surface.evaluate(cell.at(sampleSite(k))).position));
                for (int corner = 0; corner < 4; ++corner) {
                    patch.extend(corners[k / tileSamples + corner / 2][k % tileSamples + corner % 2]);
                }
                tile.bounds.extend(patch);
                tile.patches.push_back(padded(patch, tileSamples * padding));
            }
            tile.bounds = padded(tile.bounds, padding);
            faces_[f].bounds.extend(tile.bounds);
            faces_[f].tiles.push_back(std::move(tile));
        }
    });
}

void NearestPointSearch::improve(NearestPoint& best, int face, const Vec3& point) const {
    if (faces_[face].bounds.exteriorDistance(point) >= best.distance) {
        return;
    }
    const Vec3 origin = localOrigin(faces_[face].bounds);
    const std::optional<NurbsSurface> moved =
        origin.isZero(0) ? std::nullopt : std::optional(seenFrom(origin, model_->faces[face].surface));
    const NurbsSurface& surface = moved ? *moved : model_->faces[face].surface;
    const Vec3 target = point - origin;
    // The nearest first, since its foot rules out most of the others.
    std::vector<std::pair<double, const Tile*>> near;
    for (const Tile& tile : faces_[face].tiles) {
        if (const double gap = tile.bounds.exteriorDistance(point); gap < best.distance) {
            near.emplace_back(gap, &tile);
        }
    }
    std::ranges::sort(near);
    for (const auto& [gap, nearTile] : near) {
        if (gap >= best.distance) {
            break;
        }
        const Tile& tile = *nearTile;
        if (std::ranges::all_of(tile.patches, [&](const Box3& patch) {
                return patch.exteriorDistance(point) >= best.distance;
            })) {
            continue;
        }
        const auto start =
            std::min_element(tile.samples.begin(), tile.samples.end(), [&](const Vec3& a, const Vec3& b) {
                return (a - point).squaredNorm() < (b - point).squaredNorm();
            });
        const Vec2 site = sampleSite(static_cast<int>(start - tile.samples.begin()));
        const Vec2 uv = tile.cell.at(footOnCell(surface, tile.cell, site, target));
        const Vec3 position = surface.evaluate(uv).position;
        if ((position - target).norm() < best.distance) {
            best = {{face, uv}, origin + position, (position - target).norm()};
        }
    }
}

NearestPoint NearestPointSearch::nearest(const Vec3& point) const {
    std::vector<int> faces(faces_.size());
    std::iota(faces.begin(), faces.end(), 0);
    return nearestAmong(faces, point);
}

NearestPoint NearestPointSearch::nearestAmong(std::span<const int> faces, const Vec3& point) const {
    std::vector<std::pair<double, int>> order;
    order.reserve(faces.size());
    // Without it, a large face that surrounds the point would be searched all over.
    double bound = std::numeric_limits<double>::infinity();
    for (const int f : faces) {
        order.emplace_back(faces_[f].bounds.exteriorDistance(point), f);
        if (!faces_[f].tiles.empty()) {
            const Box3& any = faces_[f].tiles.front().bounds;
            bound = std::min(bound, (any.center() - point).norm() + any.diagonal().norm());
        }
    }
    NearestPoint best = noneWithin(bound);
    // Few faces are looked at before the rest are ruled out, so those are never sorted.
    for (auto next = order.begin(); next != order.end(); ++next) {
        std::iter_swap(next, std::min_element(next, order.end()));
        improve(best, next->second, point);
        order.erase(std::remove_if(next + 1, order.end(),
                                   [&](const auto& other) { return other.first >= best.distance; }),
                    order.end());
    }
    return best;
}

NearestPoint NearestPointSearch::nearestOn(int face, const Vec3& point) const {
    NearestPoint best = noneWithin(std::numeric_limits<double>::infinity());
    improve(best, face, point);
    return best;
}

std::vector<NearestPoint> NearestPointSearch::within(double radius, const Vec3& point) const {
    std::vector<NearestPoint> found;
    for (int f = 0; f < static_cast<int>(faces_.size()); ++f) {
        NearestPoint best = noneWithin(radius);
        improve(best, f, point);
        if (best.on.face >= 0) {
            found.push_back(best);
        }
    }
    return found;
}

} // namespace selvage

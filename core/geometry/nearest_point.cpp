#include "core/geometry/nearest_point.h"

#include "core/geometry/cell_foot.h"
#include "core/geometry/integration_cells.h"
#include "core/geometry/local_origin.h"
#include "core/parallel.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace selvage {
namespace {

constexpr int tileSamples = 5;

Vec2 sampleSite(int index) {
    return (Vec2(index / tileSamples, index % tileSamples) + Vec2(0.5, 0.5)) / tileSamples;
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
            for (int i = 0; i < tileSamples * tileSamples; ++i) {
                tile.samples.push_back(surface.evaluate(cell.at(sampleSite(i))).position);
                const Vec2 toEdges = Vec2(i / tileSamples, i % tileSamples) / (tileSamples - 1);
                tile.bounds.extend(surface.evaluate(cell.at(toEdges)).position);
            }
            const Vec3 margin = Vec3::Constant(padding * tile.bounds.diagonal().norm());
            tile.bounds = Box3(tile.bounds.min() - margin, tile.bounds.max() + margin);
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
    for (const int f : faces) {
        order.emplace_back(faces_[f].bounds.exteriorDistance(point), f);
    }
    std::sort(order.begin(), order.end());
    NearestPoint best = noneWithin(std::numeric_limits<double>::infinity());
    for (const auto& [distance, face] : order) {
        if (distance < best.distance) {
            improve(best, face, point);
        }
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

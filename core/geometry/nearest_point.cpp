#include "core/geometry/nearest_point.h"

#include "core/geometry/integration_cells.h"
#include "core/parallel.h"

#include <algorithm>
#include <limits>

namespace selvage {
namespace {

constexpr int tileSamples = 5;

Vec2 sampleSite(int index) {
    return (Vec2(index / tileSamples, index % tileSamples) + Vec2(0.5, 0.5)) / tileSamples;
}

/// Gauss-Newton in the cell's own coordinates, held to the unit square.
Vec2 descend(const NurbsSurface& surface, const Cell& cell, Vec2 local, const Vec3& point) {
    constexpr int maxSteps = 40;
    constexpr double probe = 1e-6;
    constexpr double settled = 1e-11;
    const auto missAt = [&](const Vec2& at) -> Vec3 {
        return surface.evaluate(cell.at(at)).position - point;
    };
    Vec3 miss = missAt(local);
    for (int step = 0; step < maxSteps; ++step) {
        Eigen::Matrix<double, 3, 2> jacobian;
        for (int d = 0; d < 2; ++d) {
            const double toward = local[d] < 0.5 ? probe : -probe;
            jacobian.col(d) = (missAt(local + toward * Vec2::Unit(d)) - miss) / toward;
        }
        Vec2 gradient = jacobian.transpose() * miss;
        Eigen::Matrix2d metric = jacobian.transpose() * jacobian;
        metric.diagonal().array() += 1e-14 * metric.trace();
        for (int d = 0; d < 2; ++d) {
            if ((local[d] == 0 && gradient[d] > 0) || (local[d] == 1 && gradient[d] < 0)) {
                gradient[d] = metric(0, 1) = metric(1, 0) = 0;
            }
        }
        bool moved = false;
        for (Vec2 move = -metric.inverse() * gradient; !moved && move.allFinite() && move.norm() > settled;
             move /= 3) {
            const Vec2 next = (local + move).cwiseMax(0).cwiseMin(1);
            const Vec3 nextMiss = missAt(next);
            if (nextMiss.squaredNorm() < miss.squaredNorm()) {
                local = next;
                miss = nextMiss;
                moved = true;
            }
        }
        if (!moved) {
            break;
        }
    }
    return local;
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
    const NurbsSurface& surface = model_->faces[face].surface;
    for (const Tile& tile : faces_[face].tiles) {
        if (tile.bounds.exteriorDistance(point) >= best.distance) {
            continue;
        }
        const auto start =
            std::min_element(tile.samples.begin(), tile.samples.end(), [&](const Vec3& a, const Vec3& b) {
                return (a - point).squaredNorm() < (b - point).squaredNorm();
            });
        const Vec2 site = sampleSite(static_cast<int>(start - tile.samples.begin()));
        const Vec2 uv = tile.cell.at(descend(surface, tile.cell, site, point));
        const Vec3 position = surface.evaluate(uv).position;
        if ((position - point).norm() < best.distance) {
            best = {{face, uv}, position, (position - point).norm()};
        }
    }
}

NearestPoint NearestPointSearch::nearest(const Vec3& point) const {
    std::vector<std::pair<double, int>> order;
    order.reserve(faces_.size());
    for (int f = 0; f < static_cast<int>(faces_.size()); ++f) {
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

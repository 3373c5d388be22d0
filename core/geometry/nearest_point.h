#pragma once

#include "core/geometry/cell.h"
#include "core/geometry/model.h"

#include <span>
#include <vector>

namespace selvage {

struct FacePoint {
    int face = 0;
    Vec2 uv = Vec2::Zero();
};

struct NearestPoint {
    FacePoint on;
    Vec3 position;
    double distance;
};

/// Finds the points of a model's trimmed faces that are nearest to given ones. The model must outlive it.
class NearestPointSearch {
public:
    explicit NearestPointSearch(const Model& model);

    [[nodiscard]] NearestPoint nearest(const Vec3& point) const;
    [[nodiscard]] NearestPoint nearestAmong(std::span<const int> faces, const Vec3& point) const;
    [[nodiscard]] NearestPoint nearestOn(int face, const Vec3& point) const;
    /// The nearest point of each face that comes within `radius`.
    [[nodiscard]] std::vector<NearestPoint> within(double radius, const Vec3& point) const;

private:
    struct Tile {
        Cell cell;
        Box3 bounds;
        /// On a regular grid of the cell's own coordinates.
        std::vector<Vec3> samples;
        /// The bounds of the part of the cell round each sample. Those of a whole arc take in its centre.
        std::vector<Box3> patches;
    };
    struct TiledFace {
        std::vector<Tile> tiles;
        Box3 bounds;
    };
    void improve(NearestPoint& best, int face, const Vec3& point) const;

    const Model* model_;
    std::vector<TiledFace> faces_;
};

} // namespace selvage

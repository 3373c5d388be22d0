#pragma once

#include "core/bem/boundary.h"
#include "core/bem/regions.h"
#include "core/galerkin/exactness.h"
#include "core/galerkin/patch.h"

#include <array>
#include <vector>

namespace selvage {

/// A tile on a grid of its coordinates: a row for each point, with r running fastest.
struct TileGrid {
    /// From the tile's origin.
    Eigen::MatrixXd positions;
    /// Out of the domain.
    Eigen::MatrixXd normals;
    /// The area that each point stands for.
    Eigen::VectorXd weights;
    /// The coordinates of the span's polynomials.
    Eigen::MatrixXd local;
};

/// A Gauss rule on a whole tile, for points that are at least `clearance` away.
struct Rung {
    double clearance = 0;
    std::array<int, 2> orders{};
    TileGrid grid;
};

/// An integration cell, carried by polynomials in double precision. Lengths are in the unit frame.
struct Tile {
    int face = 0;
    int span = 0;
    Vec3 origin;
    /// x, y and z from the origin.
    PolynomialPatch<double> position;
    /// The two coordinates of the span's polynomials. The first depends on s alone, and the second is linear
    /// in r.
    PolynomialPatch<double> local;
    /// 1 if the surface's normal points out of the domain, otherwise -1.
    double orientation = 1;
    /// The longest line along s and along r.
    Vec2 length;
    /// The rows are the axes of a box about the origin that holds the tile.
    Mat3 axes;
    Vec3 halfSides;
    /// The points along s and r that the tile's own shape and functions add to a rule.
    std::array<int, 2> extraPoints{};
    /// From the farthest. A point that is too near for the last gets a rule of its own.
    std::vector<Rung> ladder;
    /// How many times the narrowest feature of a face behind it would fit along s and along r.
    Vec2 facingFeatures = Vec2::Zero();
};

/// Points from -1 to 1 along one coordinate, with their weights.
struct AxisRule {
    std::vector<double> at;
    std::vector<double> weights;
};

[[nodiscard]] const AxisRule& gaussAxis(int order);
[[nodiscard]] TileGrid gridOf(const Tile& tile, const AxisRule& s, const AxisRule& r);

/// spanTerms() at each row of `local`.
[[nodiscard]] Eigen::MatrixXd termsAt(const Eigen::MatrixXd& local, int degree);

/// The boundary as the weighted equations integrate it.
struct TiledBoundary {
    Medium medium;
    UnitFrame unit;
    Exactness exactness;
    Regions regions;
    /// Face by face, span by span, and cell by cell.
    std::vector<Tile> tiles;
    /// For each face, the first tile of each span, and one more entry for the end.
    std::vector<std::vector<int>> firstTile;

    /// The Gauss points a direction at which smooth fields are fitted on a tile.
    [[nodiscard]] int fitPoints() const { return exactness.doubled ? maxPatchTerms : 8; }
    /// The share of a field's variation over a tile that such a fit may leave out.
    [[nodiscard]] double fitTolerance() const { return exactness.doubled ? 1e-11 : 3e-7; }
    /// The factor from a traction or flux to the kernels' own measure of it.
    [[nodiscard]] double dualScale(int face) const { return unit.length / mediumOf(face).stiffness; }
    [[nodiscard]] Medium mediumOf(int face) const { return regions.mediumOf(face, medium); }
};

[[nodiscard]] TiledBoundary tileBoundary(const Model& model, const Medium& medium, const Regions& regions,
                                         const UnitFrame& unit, const Discretization& discretization,
                                         Exactness exactness);

} // namespace selvage

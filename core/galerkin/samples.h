#pragma once

#include "core/basis/sparse_forms.h"
#include "core/galerkin/active_set.h"
#include "core/galerkin/tile_point.h"

#include <span>
#include <vector>

namespace selvage {

class Team;

/// A tile's Gauss points: a run of Samples::points, with r running fastest.
struct SampledTile {
    int first = 0;
    std::array<int, 2> orders{};
};

/// The points at which the equation is read, tile by tile.
struct Samples {
    /// One for each tile, and one more for the end.
    std::vector<SampledTile> tiles;
    std::vector<TilePoint> points;
    /// Out of the domain.
    std::vector<Vec3> normals;
    /// The area that each stands for, in the unit frame.
    Eigen::VectorXd weights;
    /// The coordinates of the span's polynomials.
    Eigen::MatrixXd local;
    /// For each face, the values of its functions (columns) at its samples (rows).
    std::vector<SparseMatrix> shapes;
    /// The first of each face, and one more for the end.
    std::vector<int> firstOfFace;

    [[nodiscard]] int countOn(int face) const { return firstOfFace[face + 1] - firstOfFace[face]; }
    [[nodiscard]] auto weightsOn(int face) const { return weights.segment(firstOfFace[face], countOn(face)); }
};

/// Whether a span ends at a multiple knot along a direction: the face's edge, or a crease.
[[nodiscard]] bool meetsBorder(const KnotVector& knots, const Span& span, int direction);

/// A whole span gets `surplus` more points a direction than its polynomials have terms, and one more still
/// where it meets an edge, since the residual is sharpest there. Only the active spans get any.
[[nodiscard]] Samples sampleTiles(const TiledBoundary& boundary, const Discretization& discretization,
                                  int surplus, const ActiveSet& active = {});

/// The coefficients of the least-squares fit to values (a column each) at a face's samples.
[[nodiscard]] Eigen::MatrixXd fitOnFace(const Samples& samples, int face, const Eigen::MatrixXd& values);

struct SpanIndex {
    int face = 0;
    int span = 0;
};

/// Neighbouring spans of one region, whose samples are integrated for together.
struct SampleChunk {
    std::vector<SpanIndex> spans;
    /// Span by span.
    std::vector<int> samples;
    /// The same spans in smaller chunks, for the tiles that are not distant from the whole. It may be empty.
    std::vector<SampleChunk> parts;
};

[[nodiscard]] std::vector<SpanIndex> sampledSpans(const TiledBoundary& boundary, const Samples& samples);

/// Of some sampled spans, the largest first.
[[nodiscard]] std::vector<SampleChunk> chunksOf(const TiledBoundary& boundary, const Samples& samples,
                                                std::span<const SpanIndex> spans);
/// Those that fall to this rank of the team.
[[nodiscard]] std::vector<SampleChunk> chunksOf(const TiledBoundary& boundary, const Samples& samples,
                                                const Team& team);

} // namespace selvage

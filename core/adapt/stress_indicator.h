#pragma once

#include "core/adapt/policy.h"
#include "core/adapt/refinement_loop.h"
#include "core/results/boundary_field.h"

#include <map>
#include <memory>
#include <mutex>
#include <vector>

namespace selvage {

/// The estimated error of the stress or flux at a point, in its own units.
struct Indication {
    /// From the residual of the spans round it.
    double residual = 0;
    /// From the jumps of the field between its face and the neighbours. A long span has no samples of its
    /// residual as near to a small neighbour as that one is wide, so only the jump shows what it misses
    /// there.
    double jump = 0;
    /// The same, from the neighbours that are far too coarse for the edge between them. No change confirms
    /// these.
    double unresolved = 0;
    /// The part of the residual's that comes from beyond the spans that are refined with the point's own. No
    /// change
    /// confirms this either.
    double surroundings = 0;
    /// The points of the span under it, and of the one whose residual is felt most.
    std::array<FacePoint, 2> sites{};

    [[nodiscard]] double total() const { return std::hypot(residual, jump, unresolved); }
};

/// What one pass knows of the error of the stress, point by point. It outlives that pass.
class StressIndicator {
public:
    /// `before` is that of the last pass, if any. It, the edges, the search and the policy must outlive this.
    StressIndicator(BoundaryField field, const Pass& pass, const ModelEdges& edges,
                    const NearestPointSearch& search, const RefinementPolicy& policy,
                    const StressIndicator* before);

    [[nodiscard]] const BoundaryField& field() const { return field_; }
    /// The relative error of the whole field, which every stress inherits.
    [[nodiscard]] double overall() const { return overall_; }
    /// Whether the pass solved for all of the field.
    [[nodiscard]] bool isWhole() const { return whole_; }

    [[nodiscard]] Indication at(const Vec3& point) const;
    /// By how much a held face's stress exceeds a free neighbour's, on an edge within a span of a point. The
    /// true stress is continuous there, and a false maximum just inside the edge shows in nothing else.
    [[nodiscard]] double excessOverNeighbors(const NearestPoint& point) const;
    /// Whether this pass has refined what an earlier one erred by at a point. Each has its indication there.
    [[nodiscard]] bool refines(const StressIndicator& earlier, const Indication& then,
                               const Indication& now) const;
    /// Asks each span whose error at the point exceeds the tolerance to shrink, in the direction that errs.
    void demand(Needs& needs, const Vec3& point, double tolerance) const;

private:
    struct SpanRecord {
        int face = 0;
        int index = 0;
        Box2 frame;
        Box3 bounds;
        /// On the model, of the span's frame and of all of it.
        Vec2 framed;
        Vec2 size;
        /// Of the stress, and the root mean square of the residual.
        Vec2 error;
        Vec2 residual;
        bool cut;
        /// Whether its cells all but fill its frame.
        bool rectangular;
        /// Of the stress or flux at its middle.
        double intensity;
    };
    /// A span as it bears on one point.
    struct NearbySpan {
        const SpanRecord* span;
        /// Its point nearest to that one, and how far that is.
        Vec2 uv;
        double gap;
        /// Its error as it arrives there.
        Vec2 felt = Vec2::Zero();
        /// Whether it lies beyond the spans that are refined with the nearest one.
        bool surrounds = false;
    };
    /// One side of an edge.
    struct EdgeSpan {
        const SpanRecord* span;
        Vec2 uv;
        /// The span's direction that crosses the edge, or -1 if the edge cuts it obliquely or is a small
        /// notch in it.
        int across;

        [[nodiscard]] double width() const { return across < 0 ? span->size.maxCoeff() : span->size[across]; }
    };
    struct Jump {
        EdgeSpan coarser;
        EdgeSpan finer;
        /// From the point to the edge.
        double distance;
        double felt;
        /// If the coarser side is far too coarse for the other, or for the edge: the width that would do.
        /// Otherwise 0.
        double neededWidth;
        /// It is too coarse for the edge, such as a hole's that lies within one span.
        bool unresolved;
    };

    /// The area for each function.
    [[nodiscard]] double resolutionAt(const FacePoint& point) const;
    [[nodiscard]] Indication indicate(const Vec3& point) const;
    [[nodiscard]] bool resists(const Vec3& point) const;
    [[nodiscard]] std::vector<NearbySpan> spansNear(const Vec3& point) const;
    [[nodiscard]] std::vector<Jump> jumpsNear(const Vec3& point, const NearbySpan& nearest) const;
    /// The points of a face and of its neighbour that meet nearest to a point, and the field's jump between
    /// them.
    struct Meeting {
        NearestPoint own;
        NearestPoint other;
        double jump;
    };
    [[nodiscard]] Meeting meetingAt(int face, int neighbor, const Vec3& point) const;
    [[nodiscard]] double largestJump(int face, int neighbor) const;
    [[nodiscard]] EdgeSpan spanOnEdge(const FacePoint& point, const Vec3& tangent, double length) const;

    BoundaryField field_;
    const ModelEdges* edges_;
    const NearestPointSearch* search_;
    const RefinementPolicy* policy_;
    const StressIndicator* before_;
    double overall_;
    bool whole_;
    /// That from which SpanField::positions count.
    Vec3 center_;
    /// For each face, those with cells, as the field has them.
    std::vector<std::vector<SpanRecord>> spans_;
    mutable std::map<std::pair<int, int>, double> largestJumps_;
    /// Every later pass asks again at each of its peaks, and most of those have not moved.
    mutable std::map<std::array<double, 3>, Indication> indications_;
    mutable std::mutex mutex_;
};

} // namespace selvage

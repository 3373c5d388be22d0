#include "core/analysis/model_edges.h"

#include "core/geometry/nearest_point.h"
#include "core/geometry/tessellation.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace selvage {
namespace {

/// Whether the field is singular where two faces meet with this angle, in degrees, inside the domain.
/// The thresholds are those of the wedge solutions (Williams, 1952), with a margin for edges that are nearly
/// tangent or nearly square.
bool isSingular(double angle, const Constraint& a, const Constraint& b, Physics physics, bool valueJumps) {
    constexpr double margin = 8;
    if (valueJumps) {
        return true;
    }
    if (a.held == b.held && a.roller == b.roller) {
        return angle > (a.roller ? 90 : 180) + margin && (!a.roller || std::abs(angle - 180) > margin);
    }
    // A roller, like an insulated face, is a mirror: it doubles the wedge.
    const bool mirrored =
        physics == Physics::Potential || a.roller || b.roller || !(a.holdsAll() || b.holdsAll());
    return angle > (mirrored ? 90 + margin : 60);
}

} // namespace

void EdgeSet::add(const Vec3& from, const Vec3& to) {
    constexpr std::size_t runLength = 16;
    if (runs_.empty() || runs_.back().pieces.size() == runLength) {
        runs_.emplace_back();
    }
    runs_.back().pieces.push_back({from, to});
    runs_.back().bounds.extend(from).extend(to);
}

double EdgeSet::distance(const Vec3& point, double within) const {
    double least = std::numeric_limits<double>::infinity();
    for (const Run& run : runs_) {
        if (run.bounds.squaredExteriorDistance(point) > within * within) {
            continue;
        }
        for (const auto& [from, to] : run.pieces) {
            const double along =
                std::clamp((point - from).dot(to - from) / ((to - from).squaredNorm() + 1e-300), 0.0, 1.0);
            if (const double distance = (from + along * (to - from) - point).norm(); distance <= within) {
                least = within = distance;
            }
        }
    }
    return least;
}

EdgeSet edgesOf(const Face& face) {
    EdgeSet edges;
    for (const TrimLoop& loop : face.loops) {
        for (const TrimCurve& trim : loop) {
            const std::vector<MeshVertex> points = polyline(face, trim.curve, {0.06});
            for (std::size_t k = 1; k < points.size(); ++k) {
                edges.add(points[k - 1].position, points[k].position);
            }
        }
    }
    return edges;
}

EdgeSet singularEdges(const Problem& problem, const NearestPointSearch& search) {
    // The angle is read once for this many pieces.
    constexpr std::size_t stride = 8;
    EdgeSet edges;
    for (int f = 0; f < static_cast<int>(problem.model->faces.size()); ++f) {
        const Face& face = problem.model->faces[f];
        for (const TrimLoop& loop : face.loops) {
            for (const TrimCurve& trim : loop) {
                if (trim.kind != EdgeKind::Shared || trim.neighbor <= f) {
                    continue;
                }
                const std::vector<MeshVertex> points = polyline(face, trim.curve, {0.06, 2});
                for (std::size_t first = 0; first + 1 < points.size(); first += stride) {
                    const std::size_t last = std::min(first + stride, points.size() - 1);
                    const std::size_t middle = (first + last + 1) / 2;
                    const MeshVertex& at = points[middle];
                    const Vec3 beyond = problem.model->faces[trim.neighbor].surface.normal(
                        search.nearestOn(trim.neighbor, at.position).on.uv);
                    // The face lies to the left of its edge, so the normals turn about it one way on a convex
                    // edge.
                    const Vec3 heading = (at.position - points[middle - 1].position).normalized();
                    const double turn =
                        std::atan2(at.normal.cross(beyond).dot(heading), at.normal.dot(beyond));
                    const Constraint& mine = problem.constraints[f];
                    const Constraint& other = problem.constraints[trim.neighbor];
                    const Vec3 step = problem.prescribed(f, at.position, at.normal).primary -
                                      problem.prescribed(trim.neighbor, at.position, beyond).primary;
                    const bool jumps = !(mine.heldPart(at.normal) * other.heldPart(beyond) * step)
                                            .isZero(1e-6 * step.norm());
                    if (isSingular(180 - problem.orientation() * turn * 180 / std::numbers::pi, mine, other,
                                   problem.medium.physics, jumps)) {
                        for (std::size_t k = first; k < last; ++k) {
                            edges.add(points[k].position, points[k + 1].position);
                        }
                    }
                }
            }
        }
    }
    return edges;
}

} // namespace selvage

#include "core/equation/model_edges.h"

#include "core/geometry/nearest_point.h"
#include "core/geometry/tessellation.h"
#include "core/parallel.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <ranges>

namespace selvage {
namespace {

/// In degrees: edges that are this nearly tangent, or square, count as such.
constexpr double angleMargin = 8;

/// Whether the field is singular where two faces meet with this angle, in degrees, inside the domain.
/// The thresholds are those of the wedge solutions (Williams, 1952), with a margin for edges that are nearly
/// tangent or nearly square.
bool isSingular(double angle, const Constraint& a, const Constraint& b, Physics physics, bool valueJumps) {
    if (valueJumps) {
        return true;
    }
    if (a.held == b.held && a.roller == b.roller) {
        return angle > (a.roller ? 90 : 180) + angleMargin &&
               (!a.roller || std::abs(angle - 180) > angleMargin);
    }
    // A roller, like an insulated face, is a mirror: it doubles the wedge.
    const bool mirrored =
        physics == Physics::Potential || a.roller || b.roller || !(a.holdsAll() || b.holdsAll());
    return angle > (mirrored ? 90 + angleMargin : 60);
}

double shareAlong(const Vec3& from, const Vec3& to, const Vec3& point) {
    return std::clamp((point - from).dot(to - from) / ((to - from).squaredNorm() + 1e-300), 0.0, 1.0);
}

std::vector<EdgeStretch> stretchesOf(const Face& face) {
    // The angle is read once for this many pieces.
    constexpr std::ptrdiff_t stride = 8;
    std::vector<EdgeStretch> stretches;
    int index = 0;
    for (const TrimCurve& trim : face.loops | std::views::join) {
        const std::vector<MeshVertex> points = trim.kind == EdgeKind::Shared && trim.neighbor >= 0
                                                   ? polyline(face, trim.curve, {0.06, 2})
                                                   : std::vector<MeshVertex>();
        for (std::ptrdiff_t first = 0; first + 1 < std::ssize(points); first += stride) {
            stretches.push_back({EdgeCharacter::Smooth,
                                 trim.neighbor,
                                 index,
                                 {points.begin() + first,
                                  points.begin() + std::min(first + stride + 1, std::ssize(points))}});
        }
        ++index;
    }
    return stretches;
}

/// A face's normal at the point of its edges with `neighbor` that is nearest to `point`. Zero if it has none.
Vec3 normalBeside(const std::vector<EdgeStretch>& stretches, int neighbor, const Vec3& point) {
    double least = std::numeric_limits<double>::infinity();
    Vec3 normal = Vec3::Zero();
    for (const EdgeStretch& stretch : stretches) {
        for (std::size_t k = 1; stretch.neighbor == neighbor && k < stretch.points.size(); ++k) {
            const MeshVertex& from = stretch.points[k - 1];
            const MeshVertex& to = stretch.points[k];
            const double along = shareAlong(from.position, to.position, point);
            if (const double square =
                    (from.position + along * (to.position - from.position) - point).squaredNorm();
                square < least) {
                least = square;
                normal = from.normal + along * (to.normal - from.normal);
            }
        }
    }
    return normal.normalized();
}

EdgeCharacter characterOf(const Problem& problem, const ModelEdges& edges, int f,
                          const EdgeStretch& stretch) {
    // In degrees. The singularity at a gentler kink is too weak to matter.
    constexpr double leastKink = 25;
    const MeshVertex& from = stretch.points[stretch.points.size() / 2 - 1];
    const MeshVertex& to = stretch.points[stretch.points.size() / 2];
    const Vec3 at = (from.position + to.position) / 2;
    const Vec3 normal = (from.normal + to.normal).normalized();
    const Vec3 beyond = normalBeside(edges[stretch.neighbor], f, at);
    // The face lies to the left of its edge, so the normals turn about it one way on a convex edge.
    const double turn =
        std::atan2(normal.cross(beyond).dot((to.position - from.position).normalized()), normal.dot(beyond));
    const double angle = 180 - problem.orientation() * turn * 180 / std::numbers::pi;
    const Constraint& a = problem.constraints[f];
    const Constraint& b = problem.constraints[stretch.neighbor];
    const Vec3 step =
        problem.prescribed(f, at, normal).primary - problem.prescribed(stretch.neighbor, at, beyond).primary;
    const bool valueJumps = !(a.heldPart(normal) * b.heldPart(beyond) * step).isZero(1e-6 * step.norm());
    const bool supportEnds = valueJumps || a.held != b.held || a.roller != b.roller;
    if (isSingular(angle, a, b, problem.medium.physics, valueJumps)) {
        return supportEnds ? EdgeCharacter::Held : EdgeCharacter::Singular;
    }
    return supportEnds || std::abs(angle - 180) > leastKink ? EdgeCharacter::Kinked : EdgeCharacter::Smooth;
}

void addStretch(EdgeSet& edges, const EdgeStretch& stretch) {
    for (std::size_t k = 1; k < stretch.points.size(); ++k) {
        edges.add(stretch.points[k - 1].position, stretch.points[k].position);
    }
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
            const double along = shareAlong(from, to, point);
            if (const double distance = (from + along * (to - from) - point).norm(); distance <= within) {
                least = within = distance;
            }
        }
    }
    return least;
}

double EdgeSet::closeness(const Vec3& point) const {
    double sum = 0;
    for (const Run& run : runs_) {
        for (const auto& [from, to] : run.pieces) {
            const Vec3 a = from - point;
            const Vec3 b = to - point;
            const double length = (to - from).norm();
            // A piece strays from its curve by about this share of its length.
            constexpr double stray = 2e-3;
            const double blur = stray * stray * length * length + 1e-200;
            const double fromA = std::sqrt(a.squaredNorm() + blur);
            const double fromB = std::sqrt(b.squaredNorm() + blur);
            sum += (fromA + fromB) * length / (fromA * fromB * (fromA * fromB + a.dot(b) + blur));
        }
    }
    return sum;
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

ModelEdges classifyEdges(const Problem& problem) {
    const std::vector<Face>& faces = problem.model->faces;
    ModelEdges edges(faces.size());
    parallelFor(static_cast<int>(faces.size()), [&](int f) { edges[f] = stretchesOf(faces[f]); });
    parallelFor(static_cast<int>(faces.size()), [&](int f) {
        for (EdgeStretch& stretch : edges[f]) {
            stretch.character = characterOf(problem, edges, f, stretch);
        }
    });
    return edges;
}

EdgeSet singularEdges(const Problem& problem, const NearestPointSearch& /*search*/) {
    return singularEdges(classifyEdges(problem));
}

EdgeSet singularEdges(const ModelEdges& edges) {
    EdgeSet singular;
    for (int f = 0; f < std::ssize(edges); ++f) {
        for (const EdgeStretch& stretch : edges[f]) {
            if (stretch.character >= EdgeCharacter::Singular && stretch.neighbor > f) {
                addStretch(singular, stretch);
            }
        }
    }
    return singular;
}

std::vector<FaceEdges> edgesByFace(const ModelEdges& edges) {
    std::vector<FaceEdges> faces;
    faces.reserve(edges.size());
    for (const std::vector<EdgeStretch>& stretches : edges) {
        const auto from = [&](EdgeCharacter mildest) {
            EdgeSet set;
            for (const EdgeStretch& stretch : stretches) {
                if (stretch.character >= mildest) {
                    addStretch(set, stretch);
                }
            }
            return set;
        };
        faces.push_back(
            {from(EdgeCharacter::Kinked), from(EdgeCharacter::Singular), from(EdgeCharacter::Held)});
    }
    return faces;
}

} // namespace selvage

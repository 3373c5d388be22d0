#include "core/adapt/stress_indicator.h"

#include "core/assembly/trial_space.h"
#include "core/basis/span_polynomial.h"
#include "core/results/totals.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <set>

namespace selvage {
namespace {

Vec2 footInFrame(const NurbsSurface& surface, const Box2& frame, const Vec3& point) {
    constexpr int sweeps = 4;
    Vec2 uv = frame.center();
    for (int step = 0; step < 2 * sweeps; ++step) {
        const int d = step % 2;
        const SurfacePoint at = surface.evaluate(uv);
        const double move = (point - at.position).dot(at.tangent(d)) / (at.tangent(d).squaredNorm() + 1e-300);
        uv[d] = std::clamp(uv[d] + move, frame.min()[d], frame.max()[d]);
    }
    return uv;
}

/// The edges between a face and one neighbour, where they are nearest to a point.
struct SharedEdge {
    double distance = std::numeric_limits<double>::infinity();
    Vec3 at;
    Vec3 tangent;
    double length = 0;
    int face = 0;
    int neighbor = 0;
    bool singular = false;
};

std::vector<SharedEdge> edgesOf(int face, const ModelEdges& edges, const Vec3& point) {
    std::map<int, SharedEdge> shared;
    for (const EdgeStretch& stretch : edges[face]) {
        SharedEdge& edge = shared[stretch.neighbor];
        for (std::size_t k = 1; k < stretch.points.size(); ++k) {
            const Vec3& from = stretch.points[k - 1].position;
            const Vec3& to = stretch.points[k].position;
            const Vec3 foot = from + shareAlong(from, to, point) * (to - from);
            edge.length += (to - from).norm();
            if (const double distance = (foot - point).norm(); distance < edge.distance) {
                edge = {distance,
                        foot,
                        (to - from).normalized(),
                        edge.length,
                        face,
                        stretch.neighbor,
                        stretch.character >= EdgeCharacter::Singular};
            }
        }
    }
    std::vector<SharedEdge> all;
    std::ranges::copy(shared | std::views::values, std::back_inserter(all));
    return all;
}

/// The nearest edges of a face and of its neighbours. The stress in a groove depends on how far its lips
/// open, and those are a flank away from its fillet.
std::vector<SharedEdge> edgesAround(int face, const ModelEdges& edges, const Vec3& point) {
    // The jumps at the others are part of the whole field's error.
    constexpr std::size_t mostEdges = 8;
    std::vector<SharedEdge> nearest;
    const auto keepNearest = [&] {
        std::ranges::stable_sort(nearest, {}, &SharedEdge::distance);
        nearest.resize(std::min(nearest.size(), mostEdges));
    };
    nearest = edgesOf(face, edges, point);
    keepNearest();
    std::set seen{face};
    for (const SharedEdge& own : std::vector(nearest)) {
        if (seen.insert(own.neighbor).second) {
            std::ranges::copy_if(edgesOf(own.neighbor, edges, point), std::back_inserter(nearest),
                                 [&](const SharedEdge& edge) { return !seen.contains(edge.neighbor); });
        }
    }
    keepNearest();
    return nearest;
}

void askToShrink(SpanNeed& need, const Vec2& shrink, const Vec2& focus) {
    need.focus = shrink.maxCoeff() > need.shrink.maxCoeff() ? focus : need.focus;
    need.shrink = need.shrink.cwiseMax(shrink);
    need.involved = true;
}

} // namespace

StressIndicator::StressIndicator(BoundaryField field, const Pass& pass, const ModelEdges& edges,
                                 const NearestPointSearch& search, const RefinementPolicy& policy,
                                 const StressIndicator* before)
    : field_(std::move(field)), edges_(&edges), search_(&search), policy_(&policy), before_(before),
      overall_(pass.estimate.overall()), whole_(pass.system->space().active.isWhole()),
      center_(pass.system->unit().center), spans_(edges.size()) {
    constexpr double fills = 0.98;
    for (int f = 0; f < std::ssize(spans_); ++f) {
        const std::vector<Span>& spans = pass.system->discretization().faces[f].spans;
        for (int s = 0; s < std::ssize(spans); ++s) {
            if (const Span& span = spans[s]; !span.cells.empty()) {
                const SpanError& error = pass.estimate.spans[f][s];
                // A cut span is refined as a whole, however little of it is inside.
                spans_[f].push_back(
                    {f, s, span.frame, error.bounds, span.size, uncutSize(span.size, span.box, span.frame),
                     (error.stress - error.stressNoise).cwiseMax(0), (error.residual / span.area).cwiseSqrt(),
                     span.kind == SpanKind::Cut,
                     span.kind != SpanKind::Cut || span.area > fills * span.size.prod(),
                     intensityOf(field_.value(f, std::ssize(spans_[f]), span.frame.center()))});
            }
        }
    }
}

std::vector<StressIndicator::NearbySpan> StressIndicator::spansNear(const Vec3& point) const {
    // An error that changes sign within a span dies away by about e^(-2 pi) over the span's length. What a
    // long span misses of a notch's own field spreads over about three spans, and reaches as much farther.
    constexpr double decay = 6;
    constexpr double decayInSurroundings = 2.2;
    // In the nearest span's widths: the field changes with a refinement there this far from it.
    constexpr double involvedReach = 2;
    // In its own lengths. No span farther away is felt.
    constexpr double reach = 1.5;
    std::vector<NearbySpan> near;
    for (const SpanRecord& span : spans_ | std::views::join) {
        const Face& face = field_.problem().model->faces[span.face];
        if (face.role != FaceRole::Distant && !span.bounds.isEmpty() &&
            span.bounds.exteriorDistance(point) <= reach * span.framed.maxCoeff()) {
            const Vec2 uv = footInFrame(face.surface, span.frame, point);
            near.push_back(
                {.span = &span, .uv = uv, .gap = (face.surface.evaluate(uv).position - point).norm()});
        }
    }
    const auto nearest = std::ranges::min_element(near, {}, &NearbySpan::gap);
    for (auto& [span, uv, gap, felt, surrounds] : near) {
        surrounds = gap >= nearest->gap + involvedReach * nearest->span->size.minCoeff();
        // However long a thin span is, from beyond its width it is only a line.
        const double asLine = std::min(1.0, span->framed.minCoeff() / (gap + 1e-300));
        const double concentration = std::clamp(nearest->span->intensity / (span->intensity + 1e-300), 1.0,
                                                surrounds ? policy_->mostConcentration : 1);
        const Vec2 left = (-(surrounds ? decayInSurroundings : decay) * gap / span->framed.array()).exp();
        felt = concentration * asLine * span->error.cwiseProduct(left);
    }
    return near;
}

StressIndicator::EdgeSpan StressIndicator::spanOnEdge(const FacePoint& point, const Vec3& tangent,
                                                      double length) const {
    // The cosine of the angle within which an edge follows a line of the grid.
    constexpr double aligned = 0.97;
    const SurfacePoint at = field_.problem().model->faces[point.face].surface.evaluate(point.uv);
    const Vec2 cosines(std::abs(at.du.normalized().dot(tangent)), std::abs(at.dv.normalized().dot(tangent)));
    int along = 0;
    const bool follows = cosines.maxCoeff(&along) > aligned;
    const SpanRecord& span = spans_[point.face][field_.spanAt(point)];
    return {&span, point.uv,
            follows && span.rectangular && (!span.cut || length > span.size[along] / 2) ? 1 - along : -1};
}

StressIndicator::Meeting StressIndicator::meetingAt(int face, int neighbor, const Vec3& point) const {
    const auto primaryAt = [&](const FacePoint& on) {
        const FieldValue value = field_.value(on);
        return Vec3(value.displacement + value.potential * Vec3::UnitX());
    };
    const NearestPoint own = search_->nearestOn(face, search_->nearestOn(neighbor, point).position);
    const NearestPoint other = search_->nearestOn(neighbor, own.position);
    // A free face's spline holds a rotation and an expansion only at the position that it interpolates.
    const auto heldAt = [&](const NearestPoint& point) -> Vec3 {
        const SpanField& span = field_.faces()[point.on.face].spans[field_.spanAt(point.on)];
        return field_.problem().constraints[point.on.face].isFree()
                   ? Vec3(span.positions.transpose().lazyProduct(
                         spanTerms(field_.degree(point.on.face), span.frame, point.on.uv)))
                   : Vec3(point.position - center_);
    };
    const Vec3 miss = heldAt(other) - heldAt(own);
    return {own, other,
            (primaryAt(other.on) - primaryAt(own.on) - field_.rotation(own.on).cross(miss) -
             field_.problem().thermalStrainAt(own.on) * miss)
                .norm()};
}

// At one point it may vanish by symmetry, as at the root of a notch.
double StressIndicator::largestJump(int face, int neighbor) const {
    constexpr std::size_t sites = 5;
    const std::scoped_lock lock(mutex_);
    const auto [largest, isNew] = largestJumps_.try_emplace({face, neighbor}, 0);
    std::vector<Vec3> points;
    for (const EdgeStretch& stretch : (*edges_)[face]) {
        if (isNew && stretch.neighbor == neighbor) {
            std::ranges::transform(stretch.points, std::back_inserter(points), &MeshVertex::position);
        }
    }
    for (std::size_t k = 0; k < sites && isNew; ++k) {
        largest->second =
            std::max(largest->second,
                     meetingAt(face, neighbor, points[(2 * k + 1) * points.size() / (2 * sites)]).jump);
    }
    return largest->second;
}

// A jump of the displacement is a dislocation, whose stress falls as the inverse of the distance.
std::vector<StressIndicator::Jump> StressIndicator::jumpsNear(const Vec3& point,
                                                              const NearbySpan& nearest) const {
    // Spans match an edge's own scale if they are this many times as wide, and fail to at twice that.
    constexpr double matching = 2;
    // An oblique edge, such as a hole's, needs about this many spans along it.
    constexpr double spansPerEdge = 3;
    const Problem& problem = field_.problem();
    std::vector<Jump> jumps;
    for (const SharedEdge& edge : edgesAround(nearest.span->face, *edges_, point)) {
        const int face = edge.face;
        const int neighbor = edge.neighbor;
        if (problem.model->faces[neighbor].role == FaceRole::Distant ||
            problem.constraints[face].holdsAll() || problem.constraints[neighbor].holdsAll()) {
            continue;
        }
        const auto [own, other, jump] = meetingAt(face, neighbor, edge.at);
        std::array sides{spanOnEdge(own.on, edge.tangent, edge.length),
                         spanOnEdge(other.on, edge.tangent, edge.length)};
        const double ownWidth = sides[0].width();
        std::ranges::sort(sides, std::greater(), &EdgeSpan::width);
        const double modulus = modulusOf(problem.mediumOf(face));
        // Seen from afar, an error that keeps to the spans at the edge is a dipole.
        const double distance = std::max(edge.distance, ownWidth);
        const double near = std::min(1.0, sides[0].width() / distance);
        const bool matches = sides[0].width() <= 2 * matching * sides[1].width();
        jumps.push_back({sides[0], sides[1], edge.distance,
                         policy_->jumpFactor * near * modulus * jump / distance,
                         matches ? 0 : matching * sides[1].width(), false});
        for (const EdgeSpan& side : sides) {
            if (const double scale = edge.length / spansPerEdge;
                side.across < 0 && side.width() > 2 * scale) {
                // What so small a feature disturbs is no more than the stress on it.
                const double disturbed = std::min(modulus * largestJump(face, neighbor),
                                                  intensityOf(field_.value(own.on)) * scale);
                jumps.push_back({side, side, edge.distance,
                                 policy_->unresolvedFactor * disturbed / std::max(edge.distance, scale),
                                 scale, true});
            }
        }
    }
    return jumps;
}

Indication StressIndicator::at(const Vec3& point) const {
    const std::array key{point.x(), point.y(), point.z()};
    if (const std::scoped_lock lock(mutex_); indications_.contains(key)) {
        return indications_.at(key);
    }
    const Indication found = indicate(point);
    const std::scoped_lock lock(mutex_);
    return indications_[key] = found;
}

Indication StressIndicator::indicate(const Vec3& point) const {
    const std::vector<NearbySpan> near = spansNear(point);
    if (near.empty()) {
        return {};
    }
    const NearbySpan nearest = std::ranges::min(near, {}, &NearbySpan::gap);
    const NearbySpan worst =
        std::ranges::max(near, {}, [](const NearbySpan& span) { return span.felt.norm(); });
    Indication found{.residual = worst.felt.norm(),
                     .sites{{{nearest.span->face, nearest.uv}, {worst.span->face, worst.uv}}}};
    for (const NearbySpan& span : near) {
        if (span.surrounds) {
            found.surroundings = std::max(found.surroundings, span.felt.norm());
        }
    }
    for (const Jump& jump : jumpsNear(point, nearest)) {
        double& kind = jump.unresolved ? found.unresolved : found.jump;
        kind = std::max(kind, jump.felt);
    }
    return found;
}

double StressIndicator::excessOverNeighbors(const NearestPoint& point) const {
    const std::vector<Constraint>& constraints = field_.problem().constraints;
    const int face = point.on.face;
    if (!constraints[face].holdsAny()) {
        return 0;
    }
    const double reach = spans_[face][field_.spanAt(point.on)].framed.minCoeff();
    double most = 0;
    for (const SharedEdge& edge : edgesOf(face, *edges_, point.position)) {
        if (edge.distance < reach && !edge.singular && !constraints[edge.neighbor].holdsAny()) {
            const Meeting meeting = meetingAt(face, edge.neighbor, edge.at);
            most = std::max(most, intensityOf(field_.value(meeting.own.on)) -
                                      intensityOf(field_.value(meeting.other.on)));
        }
    }
    return most;
}

double StressIndicator::resolutionAt(const FacePoint& point) const {
    return spans_[point.face][field_.spanAt(point)].size.prod() / std::pow(field_.degree(point.face), 2);
}

bool StressIndicator::refines(const StressIndicator& earlier, const Indication& then,
                              const Indication& now) const {
    constexpr double refinedShare = 0.7;
    return now.total() < refinedShare * then.total() ||
           std::ranges::any_of(then.sites, [&](const FacePoint& site) {
               return resolutionAt(site) < refinedShare * earlier.resolutionAt(site);
           });
}

// A thin span at an edge takes up the jump to the next face, as a slope that grows as it shrinks. That jump
// is the fault of the other face, or of the spans' length along the edge.
bool StressIndicator::resists(const Vec3& point) const {
    if (before_ == nullptr || !policy_->shortensResistingSpans) {
        return false;
    }
    const Indication then = before_->at(point);
    const Indication now = at(point);
    return refines(*before_, then, now) && now.residual > then.residual;
}

void StressIndicator::demand(Needs& needs, const Vec3& point, double tolerance) const {
    // The most that a span shrinks in one pass for its residual, and to match its neighbour.
    constexpr double mostShrink = 4;
    constexpr double mostToMatch = 32;
    // The least by which the largest error is asked to fall, since the caller is not content.
    constexpr double leastGain = 1.5;
    // A stress is a slope, and a quadratic's slopes are poor at the ends of its spans.
    constexpr int focusDegree = 3;
    // A direction with less than this share of the other's error waits, since it often falls with that.
    constexpr double minorShare = 0.15;
    // A span that is this many times as long as wide is thin.
    constexpr double mostAspect = 8;
    const std::vector<NearbySpan> near = spansNear(point);
    if (near.empty()) {
        return;
    }
    const NearbySpan nearest = std::ranges::min(near, {}, &NearbySpan::gap);
    const std::vector<Jump> jumps = jumpsNear(point, nearest);
    double worst = 0;
    for (const NearbySpan& span : near) {
        worst = std::max(worst, span.felt.maxCoeff());
    }
    for (const Jump& jump : jumps) {
        worst = std::max(worst, jump.felt);
    }
    tolerance = std::min(tolerance, worst / leastGain);
    const auto needOf = [&](const SpanRecord* span) -> SpanNeed& { return needs[span->face][span->index]; };
    const bool onSupport = field_.problem().constraints[nearest.span->face].holdsAll();
    const bool resisting = resists(point);
    for (const NearbySpan& span : near) {
        SpanNeed& need = needOf(span.span);
        const int degree = field_.degree(span.span->face);
        if (span.felt.maxCoeff() > tolerance) {
            const Vec2 wanted = (span.felt / tolerance).array().pow(1.0 / degree).max(2).min(mostShrink);
            const Vec2& size = span.span->size;
            const bool thin = resisting && size.maxCoeff() > mostAspect * size.minCoeff();
            const Vec2 lengthwise = size.x() > size.y() ? Vec2(2, 1) : Vec2(1, 2);
            askToShrink(
                need,
                thin ? lengthwise
                     : Vec2((span.felt.array() > std::max(tolerance, minorShare * span.felt.maxCoeff()))
                                .select(wanted, 1)),
                span.uv);
        }
        if (span.gap <= nearest.gap + nearest.span->size.minCoeff() / 10 &&
            span.gap < span.span->size.maxCoeff()) {
            need.degree = std::max(need.degree, std::min(degree + 1, focusDegree));
        }
        need.involved = need.involved || !span.surrounds;
        need.fenced = need.fenced ||
                      (onSupport && span.span->face == nearest.span->face && need.involved && !need.smooth);
    }
    const auto narrow = [&](const EdgeSpan& side, double width) {
        Vec2 shrink = (side.span->size / width).cwiseMax(1);
        if (side.across >= 0) {
            shrink[1 - side.across] = 1;
        }
        askToShrink(needOf(side.span), shrink, side.uv);
    };
    for (const auto& [coarser, finer, distance, felt, neededWidth, unresolved] : jumps) {
        if (resisting && distance < 2 * finer.width()) {
            narrow(coarser, coarser.width() / 2);
        }
        if (felt <= tolerance) {
            continue;
        }
        if (neededWidth > 0) {
            narrow(coarser,
                   std::max(neededWidth, coarser.width() /
                                             (coarser.across < 0 && !unresolved ? mostShrink : mostToMatch)));
            continue;
        }
        // Either side may be at fault, and in either direction.
        const double most = std::max(coarser.span->residual.maxCoeff(), finer.span->residual.maxCoeff());
        for (const EdgeSpan& side : {coarser, finer}) {
            askToShrink(needOf(side.span), (side.span->residual.array() > 0.7 * most).select(Vec2(2, 2), 1),
                        side.uv);
        }
    }
}

} // namespace selvage

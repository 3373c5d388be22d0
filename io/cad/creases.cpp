#include "io/cad/creases.h"

#include <algorithm>

namespace selvage {
namespace {

/// Smaller jumps of the first derivative, against its size, cost less accuracy than a crease costs unknowns.
constexpr double leastSlopeJump = 0.01;
/// The same for the second derivative, as the change that the jump makes to the first over one span.
constexpr double leastBendJump = 0.5;
/// The fields' spans are seldom shorter than both this share of the domain and a turn of one radian, so a
/// jump is judged over that reach at least.
constexpr double leastReach = 1.0 / 16;

struct Jumps {
    double slope = 0;
    double bend = 0;
    double at = 0;
};

Jumps jumpsBetween(const NurbsSurface& surface, int direction, Interval before, Interval after) {
    constexpr int lines = 5;
    constexpr double offKnot = 1e-7;
    constexpr double step = 1e-3;
    Jumps jumps;
    double speed = 0;
    double bend = 0;
    for (int line = 0; line < lines; ++line) {
        const auto tangentAt = [&](double t) -> Vec3 {
            return pointOnLine(surface, direction, t, (line + 0.5) / lines).tangent(direction);
        };
        const Vec3 left = tangentAt(before.at(1 - offKnot));
        const Vec3 right = tangentAt(after.at(offKnot));
        const Vec3 bendLeft = (left - tangentAt(before.at(1 - step))) / (step * before.length());
        const Vec3 bendRight = (tangentAt(after.at(step)) - right) / (step * after.length());
        speed = std::max({speed, left.norm(), right.norm()});
        bend = std::max({bend, bendLeft.norm(), bendRight.norm()});
        jumps = {std::max(jumps.slope, (right - left).norm()),
                 std::max(jumps.bend, (bendRight - bendLeft).norm())};
    }
    const double reach =
        std::max(std::min(before.length(), after.length()),
                 std::min(leastReach * surface.knots[direction].domain().length(), speed / bend));
    return {jumps.slope / speed, jumps.bend * reach / speed, after.from};
}

std::vector<Jumps> jumpsAlong(const NurbsSurface& surface, int direction) {
    constexpr double edgeMargin = 1e-4;
    const KnotVector& knots = surface.knots[direction];
    const std::vector<int> spans = knots.spans();
    std::vector<Jumps> all;
    for (std::size_t i = 1; i < spans.size(); ++i) {
        const int multiplicity = spans[i] - spans[i - 1];
        const double at = knots.knot(spans[i]);
        if (multiplicity >= std::min(knots.degree(), std::max(2, knots.degree() - 1)) &&
            at > knots.domain().at(edgeMargin) && at < knots.domain().at(1 - edgeMargin)) {
            all.push_back(jumpsBetween(surface, direction, knots.span(spans[i - 1]), knots.span(spans[i])));
        }
    }
    return all;
}

} // namespace

SurfacePoint pointOnLine(const NurbsSurface& surface, int direction, double t, double across) {
    const double other = surface.knots[1 - direction].domain().at(across);
    return surface.evaluate(direction == 0 ? Vec2(t, other) : Vec2(other, t));
}

std::vector<Crease> findCreases(const NurbsSurface& surface, int direction) {
    std::vector<Crease> creases;
    for (const Jumps& jumps : jumpsAlong(surface, direction)) {
        if (jumps.slope > leastSlopeJump) {
            creases.push_back({jumps.at, 0});
        } else if (jumps.bend > leastBendJump) {
            creases.push_back({jumps.at, 1});
        }
    }
    return creases;
}

double jointRoughness(const NurbsSurface& surface, int direction) {
    // The difference quotients make a smooth joint seem to jump by less than this.
    constexpr double noise = 0.02;
    double sum = 0;
    for (const Jumps& jumps : jumpsAlong(surface, direction)) {
        const double strength = std::max(jumps.slope / leastSlopeJump, jumps.bend / leastBendJump);
        sum += jumps.slope > leastSlopeJump ? 2 : strength > noise ? std::min(strength, 1.0) : 0;
    }
    return sum;
}

} // namespace selvage

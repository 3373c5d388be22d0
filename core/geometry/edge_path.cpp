#include "core/geometry/edge_path.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// The most that a path strays from a chord between samples, as a share of that chord.
constexpr double chordStray = 0.02;

} // namespace

EdgePath::EdgePath(const NurbsSurface& surface, const NurbsCurve& curve)
    : surface_(&surface), curve_(&curve) {
    // An odd count, so that the samples of a helix do not all fall on one line.
    constexpr int leastChords = 17;
    const std::vector<int> spans = curve.knots.spans();
    const int perSpan = std::max(2, leastChords / static_cast<int>(spans.size()));
    samples_.push_back(at(curve.knots.domain().from));
    for (const int span : spans) {
        for (int i = 1; i <= perSpan; ++i) {
            sampleUpTo(at(curve.knots.span(span).at(1.0 * i / perSpan)), 0);
        }
    }
    for (std::size_t i = 1; i < samples_.size(); ++i) {
        const Vec3 margin =
            Vec3::Constant(chordStray * (samples_[i].position - samples_[i - 1].position).norm());
        for (const Vec3& end : {samples_[i - 1].position, samples_[i].position}) {
            bounds_.extend(end - margin).extend(end + margin);
        }
    }
}

void EdgePath::sampleUpTo(const EdgePoint& end, int halvings) {
    constexpr int mostHalvings = 6;
    const Vec3 start = samples_.back().position;
    const EdgePoint middle = at((samples_.back().t + end.t) / 2);
    if (halvings < mostHalvings &&
        (middle.position - (start + end.position) / 2).norm() > chordStray * (end.position - start).norm()) {
        sampleUpTo(middle, halvings + 1);
        sampleUpTo(end, halvings + 1);
    } else {
        samples_.push_back(end);
    }
}

EdgePoint EdgePath::at(double t) const {
    const CurvePoint uv = curve_->evaluate(t);
    const SurfacePoint point = surface_->evaluate(uv.position);
    return {t, point.position, uv.tangent.x() * point.du + uv.tangent.y() * point.dv};
}

EdgePoint EdgePath::nearest(const Vec3& point) const {
    constexpr int newtonSteps = 6;
    double least = HUGE_VAL;
    double start = samples_.front().t;
    for (std::size_t i = 1; i < samples_.size(); ++i) {
        const Vec3 from = samples_[i - 1].position - point;
        const Vec3 chord = samples_[i].position - samples_[i - 1].position;
        const double share =
            chord.isZero(0) ? 0 : std::clamp(-from.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
        if (const double square = (from + share * chord).squaredNorm(); square < least) {
            least = square;
            start = Interval{samples_[i - 1].t, samples_[i].t}.at(share);
        }
    }
    EdgePoint best = at(start);
    for (int step = 0; step < newtonSteps && !best.tangent.isZero(0); ++step) {
        const double t = best.t + best.tangent.dot(point - best.position) / best.tangent.squaredNorm();
        const EdgePoint next = at(std::clamp(t, samples_.front().t, samples_.back().t));
        if ((next.position - point).squaredNorm() >= (best.position - point).squaredNorm()) {
            break;
        }
        best = next;
    }
    return best;
}

} // namespace selvage

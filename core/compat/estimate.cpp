#include "core/compat/estimate.h"

#include "core/recovery/span_correction.h"
#include "core/spline/gauss.h"

namespace selvage {
namespace {

std::array<int, 2> sampleOrders(const FaceBasis& basis, const Span& span, const Cell& cell) {
    const int degree = basis.grid.degree();
    const Vec2 extent(cell.u.length(), std::max({cell.ruling(0.1).v.length(), cell.ruling(0.5).v.length(),
                                                 cell.ruling(0.9).v.length()}));
    std::array<int, 2> orders{};
    for (int d = 0; d < 2; ++d) {
        const bool border = span.kind == SpanKind::Cut || meetsBorder(basis.grid.knots[d], span, d);
        const int whole = border ? degree + 2 : std::max(2, (degree + 2) / 2);
        const double share = std::min(1.0, extent[d] / span.frame.sizes()[d]);
        orders[d] = std::clamp(static_cast<int>(std::ceil(whole * share)), share > 0.05 ? 2 : 1, whole);
    }
    return orders;
}

} // namespace

FaceSamples sampleFace(const Face& face, const FaceBasis& basis) {
    // In a sliver this thin against its span, a point is as good as on the face's edge.
    constexpr double sliver = 1e-4;
    FaceSamples samples;
    std::vector<double> weights;
    double meanArea = 0;
    for (const Span& span : basis.spans) {
        meanArea += span.area / basis.unknownCount();
    }
    for (int s = 0; s < static_cast<int>(basis.spans.size()); ++s) {
        const Span& span = basis.spans[s];
        if (span.kind == SpanKind::Cut && span.area < sliver * meanArea &&
            span.frame.volume() < sliver * span.box.volume()) {
            continue;
        }
        for (int c = 0; c < static_cast<int>(span.cells.size()); ++c) {
            const Cell& cell = span.cells[c];
            if (span.cells.size() > 1 && cell.u.length() * cell.ruling(0.5).v.length() <
                                             sliver * span.area / span.size.prod() * span.frame.volume()) {
                continue;
            }
            const std::array<int, 2> orders = sampleOrders(basis, span, cell);
            samples.cells.push_back({s, static_cast<int>(weights.size()), orders});
            for (const GaussPoint& along : gaussRule(orders[0])) {
                const Ruling line = cell.ruling(along.at);
                for (const GaussPoint& across : gaussRule(orders[1])) {
                    const Vec2 uv(line.u, line.v.at(across.at));
                    const SurfacePoint point = face.surface.evaluate(uv);
                    samples.points.push_back({uv, s, c});
                    samples.positions.push_back(point.position);
                    samples.normals.push_back(point.areaVector().normalized());
                    weights.push_back(std::abs(along.weight * across.weight * line.speed * line.v.length()) *
                                      point.areaVector().norm());
                }
            }
        }
    }
    samples.weights = Eigen::Map<Eigen::VectorXd>(weights.data(), static_cast<int>(weights.size()));
    return samples;
}

ErrorEstimate estimateError(const Problem& problem, const BoundarySystem& system,
                            const Eigen::VectorXd& unknowns, const Progress& progress) {
    const std::vector<FaceEdges> edges = edgesByFace(classifyEdges(problem));
    const Samples samples = residualSamplesOf(system);
    std::vector<FaceResidual> residuals =
        sampleResiduals({{&problem, &unknowns}}, system, samples, edges, progress).front();
    const SpanCorrections corrections = spanCorrections(residuals, system, edges);
    addResidualsOf({{&corrections, &residuals}}, system, samples, progress);
    ErrorEstimate estimate = estimateError(problem, system, residuals, edges, progress);
    for (std::size_t f = 0; f < corrections.size(); ++f) {
        for (std::size_t s = 0; s < corrections[f].size(); ++s) {
            estimate.spans[f][s].correction = corrections[f][s];
        }
    }
    return estimate;
}

} // namespace selvage

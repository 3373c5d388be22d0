#include "core/analysis/peaks.h"

#include "core/analysis/totals.h"
#include "core/parallel.h"

namespace selvage {
namespace {

void raise(Peak& peak, const Peak& candidate) {
    if (candidate.value > peak.value) {
        peak = candidate;
    }
}

Peaks peaksOnFace(const BoundaryField& field, int f, const EdgeSet& singularEdges, double clearance) {
    // Just inside the cell, so that a corner with no width gives a proper point.
    constexpr std::array<double, 4> sites{1e-4, 1.0 / 3, 2.0 / 3, 1 - 1e-4};
    // A peak within this share of its span from a singular edge belongs to that edge.
    constexpr double onEdge = 0.4;
    const NurbsSurface& surface = field.problem().model->faces[f].surface;
    Peaks peaks{.regular = Peak{-1}};
    Vec2 peakUv = field.faces()[f].spans.front().frame.center();
    for (int s = 0; s < static_cast<int>(field.faces()[f].spans.size()); ++s) {
        for (const Cell& cell : field.cells(f, s)) {
            for (const double along : sites) {
                const Ruling line = cell.ruling(along);
                for (const double across : sites) {
                    const Vec2 uv(line.u, line.v.at(across));
                    const FieldValue value = field.value(f, s, uv);
                    const Peak here{intensityOf(value), surface.evaluate(uv).position, f};
                    raise(peaks.displacement, {value.displacement.norm(), here.at, f});
                    peakUv = here.value > peaks.intensity.value ? uv : peakUv;
                    raise(peaks.intensity, here);
                    if (here.value > peaks.regular->value &&
                        singularEdges.distance(here.at, clearance) > clearance) {
                        peaks.regular = here;
                    }
                }
            }
        }
    }
    const double reach = std::min(clearance, onEdge * field.spanSize({f, peakUv}).maxCoeff());
    peaks.singular = singularEdges.distance(peaks.intensity.at, reach) <= reach;
    return peaks;
}

} // namespace

Peaks findPeaks(const BoundaryField& field, const EdgeSet& singularEdges, double diagonal) {
    std::vector<Peaks> faces(field.faces().size());
    parallelFor(static_cast<int>(faces.size()), [&](int f) {
        faces[f] = peaksOnFace(field, f, singularEdges, singularClearance * diagonal);
    });
    Peaks peaks{.regular = Peak{-1}};
    for (const Peaks& face : faces) {
        peaks.singular = face.intensity.value > peaks.intensity.value ? face.singular : peaks.singular;
        raise(peaks.displacement, face.displacement);
        raise(peaks.intensity, face.intensity);
        raise(*peaks.regular, *face.regular);
    }
    if (peaks.regular->value < 0) {
        peaks.regular.reset();
    }
    return peaks;
}

} // namespace selvage

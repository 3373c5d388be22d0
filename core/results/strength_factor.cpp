#include "core/results/strength_factor.h"

#include "core/parallel.h"
#include "core/results/design_peaks.h"
#include "core/results/field_evaluator.h"
#include "core/results/result_field.h"
#include "core/results/singular_zone.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace selvage {
namespace {

/// Along a tunnel the weakest point and the most stressed one may lie far apart on one ridge. They are
/// taken for the same place if their factors differ by no more than this share.
constexpr double sameRidge = 0.02;

Peak weakestOnFace(const Solution& solution, const FieldEvaluator& evaluator, const SingularZone& zone,
                   int face) {
    // Just inside the cell, so that a corner with no width gives a proper point.
    constexpr std::array<double, 5> sites{1e-4, 0.25, 0.5, 0.75, 1 - 1e-4};
    Peak weakest{std::numeric_limits<double>::infinity()};
    for (const Cell& cell : evaluator.cells(face)) {
        for (const double along : sites) {
            for (const double across : sites) {
                const Vec2 uv = cell.at({along, across});
                const double factor = valueOf(ResultField::StrengthFactor, evaluator.onBoundary({face, uv}),
                                              solution.study.material);
                if (factor < weakest.value) {
                    const Vec3 at = solution.model->faces[face].surface.evaluate(uv).position;
                    weakest = zone.contains(at) ? weakest : Peak{factor, at, face};
                }
            }
        }
    }
    return weakest;
}

/// The factor at a peak of the stress. It is (c cos f - m sin f) / r for the Mohr circle's centre m and
/// radius r, and an error of one principal stress moves each of those by half as much.
Peak factorAtPeak(const Peak& peak, const Stress& stress, const Material& material) {
    const double factor = valueOf(ResultField::StrengthFactor, {.stress = stress}, material);
    const Vec3 principal = principalStresses(stress);
    const double radius = (principal[0] - principal[2]) / 2;
    const double sine = std::sin(*material.frictionAngle * std::numbers::pi / 180);
    const double shift = *peak.uncertainty * peak.value / 2;
    return {factor, peak.at, peak.face, shift / radius * (1 + sine / factor), peak.onRim};
}

} // namespace

std::optional<Peak> leastStrengthFactor(const Solution& solution) {
    if (std::ranges::count(resultFields(solution.study), ResultField::StrengthFactor) == 0) {
        return std::nullopt;
    }
    const FieldEvaluator evaluator(solution);
    const SingularZone zone(solution);
    std::vector<Peak> faces(solution.faces.size());
    parallelFor(static_cast<int>(faces.size()),
                [&](int face) { faces[face] = weakestOnFace(solution, evaluator, zone, face); });
    Peak weakest = std::ranges::min(faces, {}, &Peak::value);
    if (!std::isfinite(weakest.value)) {
        return std::nullopt;
    }

    std::vector<Peak> known = solution.summary.hotSpots;
    known.push_back(decisivePeak(solution).value_or(Peak()));
    std::erase_if(known, [](const Peak& peak) { return !peak.uncertainty; });
    const NearestPointSearch search(*solution.model);
    for (Peak& peak : known) {
        const Stress stress = evaluator.onBoundary(search.nearestOn(peak.face, peak.at).on).stress;
        peak = factorAtPeak(peak, stress, solution.study.material);
    }
    const auto nearest = std::ranges::min_element(known, {}, &Peak::value);
    if (nearest == known.end() || !std::isfinite(*nearest->uncertainty)) {
        return weakest;
    }
    if (nearest->value <= weakest.value) {
        return *nearest;
    }
    if (const double gap = nearest->value / weakest.value - 1; gap <= sameRidge) {
        weakest.uncertainty = *nearest->uncertainty + gap;
    }
    return weakest;
}

} // namespace selvage

#include "ui/scene/result_shape.h"

#include "core/parallel.h"
#include "ui/scene/model_shape.h"

#include <limits>

namespace selvage {
namespace {

/// About as many quadrilaterals as software rendering can turn smoothly.
constexpr double quadrilateralBudget = 40000;
/// Straight edges bend with the model, so they need points too.
constexpr int segmentsPerEdge = 32;
/// The most that the automatic scale moves a point, relative to the model's diagonal.
constexpr double bodyShiftShare = 0.05;
/// The walls of a void move across its width, which is often far less than its length.
constexpr double voidShiftShare = 0.02;

/// Evaluates the solution at a patch's vertices and brings it from the study's units to millimetres.
FieldPatch withFields(Patch patch, const FieldEvaluator& evaluator, double millimeters) {
    std::vector<FieldValue> fields;
    fields.reserve(patch.uv.size());
    for (std::size_t i = 0; i < patch.uv.size(); ++i) {
        fields.push_back(evaluator.onBoundary({patch.face, patch.uv[i]}));
        patch.positions[i] *= millimeters;
        patch.shifts.emplace_back(millimeters * fields.back().displacement);
    }
    return {std::move(patch), std::move(fields)};
}

/// The summary's peak was searched for on the exact surface, and is the figure that every other output gives.
void adoptPeak(FieldShape& shown, const Solution& solution) {
    const Summary& summary = solution.summary;
    if (shown.isCut || (shown.field != ResultField::Displacement && shown.field != ResultField::VonMises)) {
        return;
    }
    const Peak& peak = shown.field == ResultField::VonMises ? summary.maxVonMises : summary.maxDisplacement;
    const Patch& patch = *shown.surfaces.at(peak.face);
    if (patch.positions.empty()) {
        return;
    }
    const Vec3 at = millimetersPerLength(solution.study.units) * peak.at;
    const auto nearest = std::ranges::min_element(
        patch.positions, {}, [&](const Vec3& position) { return (position - at).squaredNorm(); });
    shown.most = {peak.value, at, patch.shifts[nearest - patch.positions.begin()]};
}

} // namespace

ResultShape shapeOf(const Solution& solution, const FieldEvaluator& evaluator, const Progress& progress) {
    const Model& model = *solution.model;
    const int count = static_cast<int>(model.faces.size());
    const double millimeters = millimetersPerLength(solution.study.units);
    double cells = 1;
    for (int face = 0; face < count; ++face) {
        cells += static_cast<double>(evaluator.cells(face).size());
    }
    const MeshDensity density{
        .segments = std::clamp(static_cast<int>(std::sqrt(quadrilateralBudget / cells)), 2, 12)};
    ResultShape shape;
    shape.surfaces.resize(count);
    shape.edges.resize(count);
    parallelFor(count, progress, "Drawing the result", [&](int face) {
        Patch surface{.face = face};
        surface.addMesh(tessellate(model.faces[face], evaluator.cells(face), density));
        shape.surfaces[face] = std::make_shared<FieldPatch>(withFields(surface, evaluator, millimeters));
        const Patch edges = edgesOf(model, face, EdgeKind::Shared, {.segments = segmentsPerEdge});
        shape.edges[face] = finished(withFields(edges, evaluator, millimeters).patch);
    });
    for (const auto& surface : shape.surfaces) {
        for (std::size_t i = 0; i < surface->fields.size(); ++i) {
            shape.bounds.extend(surface->patch.positions[i]);
            shape.largestShift = std::max(shape.largestShift, surface->patch.shifts[i].norm());
        }
    }
    return shape;
}

FieldShape shapeOf(ResultField field, const ResultShape& shape, const Solution& solution) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    FieldShape shown{field, {}, shape.edges, {infinity}, {-infinity}, shape.isCut};
    for (const auto& surface : shape.surfaces) {
        Patch patch = surface->patch;
        for (std::size_t i = 0; i < surface->fields.size(); ++i) {
            const Extreme here{valueOf(field, surface->fields[i], solution.study.material),
                               patch.positions[i], patch.shifts[i]};
            patch.values.push_back(static_cast<float>(here.value));
            shown.least = here.value < shown.least.value ? here : shown.least;
            shown.most = here.value > shown.most.value ? here : shown.most;
        }
        shown.surfaces.push_back(finished(std::move(patch)));
    }
    if (shown.least.value > shown.most.value) {
        shown.least = shown.most = {};
    }
    adoptPeak(shown, solution);
    return shown;
}

double automaticWarp(const ResultShape& shape, Domain domain) {
    const double share = domain == Domain::Interior ? bodyShiftShare : voidShiftShare;
    const double warp = share * shape.bounds.diagonal().norm() / shape.largestShift;
    return std::isfinite(warp) && warp > 1 ? roundedDown(warp) : 1;
}

double roundedDown(double value) {
    const double decade = std::pow(10, std::floor(std::log10(value)));
    return decade * (value >= 5 * decade ? 5 : value >= 2 * decade ? 2 : 1);
}

} // namespace selvage

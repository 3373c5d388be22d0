#include "ui/scene/result_scene.h"

#include "ui/scene/model_scenes.h"
#include "ui/scene/wording.h"

namespace selvage {
namespace {

/// Whether the field is made of derivatives, which are infinite at a singular edge.
bool feelsSingularity(ResultField field, const Solution& solution) {
    const Dimension dimension = dimensionOf(field);
    return solution.summary.peakIsSingular && dimension != Dimension::Length &&
           dimension != Dimension::Temperature;
}

QStringList cautionsOf(ResultField field, const Solution& solution) {
    QStringList cautions;
    if (solution.summary.outcome == Outcome::Refining) {
        cautions.append("Not final: refinement has not finished");
    } else if (missesAccuracy(solution)) {
        cautions.append("The accuracy of " + percentText(solution.study.discretization.accuracy) +
                        " was not met");
    }
    if (feelsSingularity(field, solution)) {
        cautions.append("The peak lies on a singular edge and grows with refinement");
    }
    return cautions;
}

void markExtremes(Scene& scene, const FieldShape& shape, const Solution& solution, const Theme& theme) {
    const auto mark = [&](const Extreme& extreme, const QString& title, const QColor& color) {
        scene.labels.push_back({extreme.at, extreme.shift, title,
                                quantityText(extreme.value, dimensionOf(shape.field), solution.study.units),
                                color});
    };
    const bool singular = feelsSingularity(shape.field, solution) && !shape.isCut &&
                          (shape.field == ResultField::VonMises || shape.field == ResultField::Flux);
    if (!lowIsCritical(shape.field) || shape.most.value < maxShownFactor) {
        mark(shape.most, singular ? "Max (singular)" : "Max", theme.error);
    }
    mark(shape.least, "Min", theme.mutedText);
}

} // namespace

Interval automaticRange(const FieldShape& shape, const Solution& solution) {
    Interval range{shape.least.value, shape.most.value};
    const std::optional<Peak>& regular = solution.summary.maxRegularVonMises;
    if (shape.field == ResultField::VonMises && regular && regular->value > range.from) {
        range.to = std::min(range.to, regular->value);
    }
    return range;
}

double warpOf(const ResultStyle& style, const ResultShape& whole, const Solution& solution) {
    const bool moves = style.deformed && solution.study.physics == Physics::Elasticity;
    return moves ? style.warp.value_or(automaticWarp(whole, solution.study.domain)) : 0;
}

Scene resultScene(const FieldShape& shape, const Solution& solution, const ResultStyle& style, double warp,
                  const Theme& theme) {
    const Interval range = style.lockedRange.value_or(automaticRange(shape, solution));
    const ColorScale scale{style.map, range.from, range.to, style.bands, lowIsCritical(shape.field)};
    const UnitSystem units = solution.study.units;
    Scene scene{.warp = warp, .title = labelOf(shape.field), .cautions = cautionsOf(shape.field, solution)};
    const ShownUnit unit =
        shownUnit(std::max(std::abs(range.from), std::abs(range.to)), dimensionOf(shape.field), units);
    scene.legend = {unit.label, unit.size, scale, shape.least.value, shape.most.value};
    constexpr std::array section{-1};
    scene.layers = {
        {.patches = offFaces(shape.surfaces, section), .scale = scale, .warp = warp, .solid = true},
        {.patches = onFaces(shape.surfaces, section),
         .scale = scale,
         .warp = warp,
         .solid = true,
         .shaded = false},
        {Primitive::Lines, shape.edges, theme.edge, {}, 1.1, warp, EdgeLift}};
    if (style.undeformedOutline && warp != 0) {
        scene.layers.push_back({Primitive::Lines, shape.edges, theme.mutedText, {}, 1, 0, LineLift});
    }
    if (warp != 0) {
        scene.notes.append(warp == 1 ? "Deformation to scale" : "Deformation × " + numberText(warp));
    }
    scene.notes.append("Estimated error " + percentText(solution.summary.estimatedError));
    if (style.extremes && !ColorScale{.low = shape.least.value, .high = shape.most.value}.isConstant()) {
        markExtremes(scene, shape, solution, theme);
    }
    setLengthUnit(scene, units);
    return scene;
}

Label probeLabel(const Probe& probe, const std::optional<FieldValue>& value, ResultField field,
                 const Study& study, const Theme& theme) {
    const double millimeters = millimetersPerLength(study.units);
    Label label{
        .at = millimeters * probe.at, .title = QString::fromStdString(probe.name), .color = theme.accent};
    if (value) {
        label.shift = millimeters * value->displacement;
        label.text = quantityText(valueOf(field, *value, study.material), dimensionOf(field), study.units);
    }
    return label;
}

} // namespace selvage

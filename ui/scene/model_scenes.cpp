#include "ui/scene/model_scenes.h"

#include "core/study/units.h"
#include "ui/scene/glyphs.h"
#include "ui/scene/wording.h"

#include <set>

namespace selvage {
namespace {

// From Okabe and Ito's palette, which stays distinct under colour blindness.
constexpr QRgb stableAnchorColor = 0x0072b2;
constexpr QRgb degenerateAnchorColor = 0xd55e00;
constexpr QRgb cutCellColor = 0xf6c56b;
/// With more stable anchors than this, the markers shrink.
constexpr double uncrowdedAnchors = 600;

int elementCount(const Patches& patches) {
    std::size_t count = 0;
    for (const SharedPatch& patch : patches) {
        count += patch->indices.size();
    }
    return static_cast<int>(count);
}

Layer lineLayer(Patches patches, const QColor& color, double width, int lift) {
    return {.primitive = Primitive::Lines,
            .patches = std::move(patches),
            .color = color,
            .width = width,
            .lift = lift};
}

void addEdges(Scene& scene, const ModelShape& model, const QColor& color, double width, const Theme& theme) {
    scene.layers.push_back(lineLayer(model.edges, color, width, EdgeLift));
    if (elementCount(model.openEdges) > 0) {
        scene.layers.push_back(lineLayer(model.openEdges, theme.error, 3, MarkerLift));
        scene.key.push_back({Primitive::Lines, theme.error, "Open edge"});
    }
}

} // namespace

Scene setupScene(const ModelShape& model, const Study& study, std::span<const ConditionShape> conditions,
                 const Theme& theme) {
    Scene scene;
    scene.layers.push_back({.patches = model.surfaces, .color = theme.surface, .solid = true});
    for (int index = 0; index < std::ssize(conditions); ++index) {
        const Condition& condition = study.conditions[index];
        const QColor color = isSupport(condition.type) ? theme.support : theme.load;
        // A tint over most of the model would say nothing, and would bury those of the other conditions.
        if (2 * conditions[index].faces.size() <= model.surfaces.size()) {
            tintFaces(scene, model, conditions[index].faces, mixed(theme.surface, color, 0.42), TintLift);
        }
        scene.layers.push_back({.patches = conditions[index].glyphs, .color = color});
        const QString value = valueText(condition, study.units);
        scene.key.push_back({Primitive::Triangles, color,
                             conditionTitle(study, index) + (value.isEmpty() ? "" : ": " + value)});
    }
    if (!study.gravity.isZero(0) && study.physics == Physics::Elasticity) {
        scene.layers.push_back({.patches = {gravityGlyph(study.gravity, model.bounds)}, .color = theme.load});
        scene.labels.push_back({.at = model.bounds.max(), .title = "Gravity", .color = theme.load});
    }
    addEdges(scene, model, theme.edge, 1.2, theme);
    setLengthUnit(scene, study.units);
    return scene;
}

Scene trimmingScene(const ModelShape& model, const BasisShape& basis, const Theme& theme) {
    const QColor regular = mixed(theme.surface, Qt::white, 0.35);
    const QColor knot = mixed(regular, theme.edge, 0.62);
    const QColor curve(stableAnchorColor);
    Scene scene{.title = "Trimming", .notes = {"Integration cells on the exact trimming curves"}};
    scene.layers = {{.patches = basis.regularSpans, .color = regular, .solid = true},
                    {.patches = basis.cutSpans, .color = cutCellColor, .solid = true},
                    lineLayer(basis.cellOutlines, mixed(cutCellColor, theme.edge, 0.35), 1, LineLift),
                    lineLayer(basis.knotLines, knot, 1, LineLift),
                    lineLayer(basis.seams, curve, 1.2, EdgeLift)};
    scene.key = {
        {Primitive::Triangles, regular, countText(basis.regularCellCount, "cell") + " in whole spans"},
        {Primitive::Triangles, cutCellColor, countText(basis.cutCellCount, "cell") + " in cut spans"},
        {Primitive::Lines, knot, "Knot line"},
        {Primitive::Lines, curve, "Trimming curve"}};
    addEdges(scene, model, curve, 2.2, theme);
    return scene;
}

Scene basisScene(const ModelShape& model, const BasisShape& basis, const Theme& theme) {
    const QColor surface = mixed(theme.surface, Qt::white, 0.35);
    Scene scene{.title = "Basis",
                .notes = {QString::fromStdString("Anchors of the B-splines of " + basis.degrees)}};
    scene.layers = {{.patches = model.surfaces, .color = surface, .solid = true},
                    lineLayer(basis.knotLines, mixed(surface, theme.edge, 0.4), 1, LineLift)};
    const KeyEntry classes[] = {{Primitive::Discs, stableAnchorColor, "stable"},
                                {Primitive::Diamonds, degenerateAnchorColor, "degenerate"},
                                {Primitive::Crosses, theme.mutedText, "exterior"}};
    const double crowding =
        std::clamp(std::sqrt(elementCount(basis.anchors[0]) / uncrowdedAnchors), 1.0, 1.6);
    const double widths[] = {7 / crowding, 11 / crowding, 8 / crowding};
    for (int kind = 0; kind < 3; ++kind) {
        const auto& [symbol, color, name] = classes[kind];
        scene.layers.push_back({symbol, basis.anchors[kind], color, {}, widths[kind], 0, MarkerLift});
        scene.key.push_back({symbol, color, countText(elementCount(basis.anchors[kind])) + " " + name});
    }
    addEdges(scene, model, theme.edge, 1.4, theme);
    return scene;
}

void tintFaces(Scene& scene, const ModelShape& model, std::span<const int> faces, const QColor& color,
               int lift) {
    if (!faces.empty()) {
        scene.layers.push_back({.patches = onFaces(model.surfaces, faces), .color = color, .lift = lift});
    }
}

std::vector<int> faultyFaces(const Inspection& inspection) {
    std::set<int> faces;
    for (const FaceFault& fault : inspection.faults) {
        faces.insert(fault.face);
    }
    return {faces.begin(), faces.end()};
}

void markFaults(Scene& scene, const ModelShape& model, std::span<const int> faces, const Theme& theme) {
    if (!faces.empty()) {
        tintFaces(scene, model, faces, theme.error, HoverLift);
        // A faulty face is often a sliver, which only its edges make visible.
        scene.layers.push_back(lineLayer(onFaces(model.edges, faces), theme.error, 3, MarkerLift));
        scene.key.push_back({Primitive::Triangles, theme.error, "Face that failed the self-check"});
    }
}

void hideFaces(Scene& scene, std::span<const int> faces) {
    if (faces.empty()) {
        return;
    }
    for (Layer& layer : scene.layers) {
        layer.patches = offFaces(layer.patches, faces);
    }
    scene.notes.append(countText(static_cast<int>(faces.size()), "face") + " hidden");
}

void setLengthUnit(Scene& scene, UnitSystem units) {
    scene.lengthUnit = unitLabel(Dimension::Length, units);
    scene.millimetersPerUnit = millimetersPerLength(units);
}

} // namespace selvage

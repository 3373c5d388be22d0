#include "ui/render/study_pictures.h"

#include "core/study/body_selection.h"
#include "core/study/inspection.h"
#include "io/tables/result_tables.h"
#include "ui/plot/history_charts.h"
#include "ui/scene/assembly.h"
#include "ui/scene/model_scenes.h"
#include "ui/scene/result_scene.h"
#include "ui/scene/wording.h"

namespace selvage {
namespace {

constexpr QSize reportPictureSize(1440, 900);

/// The model is in millimetres, and the layout is on it.
Scene laidOutScene(const Model& model, const Study& study, const Layout& layout) {
    const ModelShape shape = shapeOf(model);
    const Study drawn = convertUnits(study, UnitSystem::Millimeter);
    std::vector<ConditionShape> conditions;
    for (std::size_t index = 0; index < drawn.conditions.size(); ++index) {
        std::vector<int> faces = layout.faces.at(index);
        std::erase_if(faces, [&](int face) { return model.faces[face].role != FaceRole::Solid; });
        conditions.push_back(shapeOf(
            {drawn.conditions[index], drawn.domain, drawn.ground, faces, liningFaces(model, layout.bodies)},
            model, shape));
    }
    Scene scene = setupScene(shape, study, conditions, lightTheme());
    if (!study.bodies.empty()) {
        paintGroups(scene, shape, materialGroups(model, study, layout.bodies, lightTheme()));
    }
    return scene;
}

/// On a model as it was imported, in millimetres.
Layout importedLayout(const Model& model, const Study& study) {
    const Study drawn = convertUnits(study, UnitSystem::Millimeter);
    Layout layout;
    if (!drawn.conditions.empty()) {
        const FaceFinder finder(model);
        for (const Condition& condition : drawn.conditions) {
            layout.faces.push_back(finder.find(condition.faces));
        }
    }
    if (!drawn.bodies.empty()) {
        BodyFinder finder(model);
        layout.bodies = bodiesOfParts(drawn, model, finder);
    }
    return layout;
}

Scene plainFieldScene(const Solution& solution, const ResultShape& shape, const FieldChoice& choice) {
    const Study& names = solution.study;
    const FieldShape shown = shapeOf(choice, shape, solution);
    Scene scene = resultScene(shown, solution, {}, warpOf({}, shape, solution), lightTheme());
    scene.title += variantClause(names, solution.variant);
    for (const ProbeResult& probe : solution.summary.probes) {
        scene.labels.push_back(probeLabel({probe.name, probe.at},
                                          probe.dug ? std::nullopt : std::optional(probe.value), shown,
                                          solution, lightTheme()));
    }
    addWallLines(scene, names, lightTheme());
    return scene;
}

} // namespace

Scene sceneOf(const Model& model, const Study& study, PictureView view, const std::vector<FaceGrid>& grids) {
    if (view == PictureView::Model) {
        return laidOutScene(model, study, importedLayout(model, study));
    }
    const Theme& theme = lightTheme();
    const ModelShape shape = shapeOf(model);
    const DiscretizationSettings settings = convertUnits(study, UnitSystem::Millimeter).discretization;
    const Discretization discretization =
        discretize(model, grids.empty() ? fitGrids(model, settings) : grids, settings.stabilization);
    const BasisShape basis = shapeOf(model, discretization);
    Scene scene =
        view == PictureView::Trimming ? trimmingScene(shape, basis, theme) : basisScene(shape, basis, theme);
    markFaults(scene, shape, faultyFaces(inspect(model, discretization)), theme);
    setLengthUnit(scene, study.units);
    return scene;
}

Scene sceneOf(const Solution& solution, PictureView view, std::optional<ResultField> field) {
    if (view == PictureView::Result) {
        return plainFieldScene(solution, shapeOf(solution, FieldEvaluator(solution)),
                               {field.value_or(resultFields(solution.study).front())});
    }
    const Model model = scaled(*solution.model, millimetersPerLength(solution.study.units));
    if (view == PictureView::Model && solution.layout.faces.size() == solution.study.conditions.size()) {
        return laidOutScene(model, solution.study, solution.layout);
    }
    return sceneOf(model, solution.study, view, gridsOf(solution));
}

std::vector<ReportPicture> reportPicturesOf(const Solution& solution, const Camera& camera,
                                            RenderThread& renderer, const Progress& progress) {
    std::vector<ReportPicture> pictures;
    const auto add = [&](const char* caption, Scene scene) {
        progress.report("Drawing the report", static_cast<double>(pictures.size()) / 6);
        const Shot shot = fittedShot(std::move(scene), camera, reportPictureSize);
        pictures.push_back({caption, encoded(pictureOf(shot, renderer, lightTheme()), "png")});
    };
    add("The model and its conditions", sceneOf(solution, PictureView::Model, std::nullopt));
    const ResultShape shape = shapeOf(solution, FieldEvaluator(solution));
    constexpr std::array mainFields{ResultField::Displacement, ResultField::VonMises,
                                    ResultField::SafetyFactor, ResultField::StrengthFactor,
                                    ResultField::Potential,    ResultField::Flux};
    for (const ResultField field : resultFields(solution.study)) {
        if (std::ranges::count(mainFields, field) > 0) {
            add(labelOf(field), plainFieldScene(solution, shape, {field}));
        }
    }
    if (solution.study.ground && solution.study.physics == Physics::Elasticity) {
        add("Settlement", plainFieldScene(solution, shape, {ResultField::DisplacementZ, false, true}));
    }
    std::ranges::move(reportCharts(solution), std::back_inserter(pictures));
    return pictures;
}

} // namespace selvage

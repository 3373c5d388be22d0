#include "ui/render/study_pictures.h"

#include "core/study/inspection.h"
#include "io/tables/result_tables.h"
#include "ui/scene/glyphs.h"
#include "ui/scene/model_scenes.h"
#include "ui/scene/result_scene.h"

namespace selvage {
namespace {

constexpr QSize reportPictureSize(1440, 900);

std::vector<ConditionShape> conditionShapes(const Model& model, const ModelShape& shape, const Study& study) {
    std::vector<ConditionShape> conditions;
    if (!study.conditions.empty()) {
        const FaceFinder finder(model);
        for (const Condition& condition : convertUnits(study, UnitSystem::Millimeter).conditions) {
            const std::vector<int> faces = finder.find(condition.faces);
            conditions.push_back({faces, glyphsOf(condition, faces, shape, study.domain)});
        }
    }
    return conditions;
}

Scene fieldScene(const Solution& solution, const ResultShape& shape, ResultField field) {
    const FieldShape shown = shapeOf(field, shape, solution);
    Scene scene = resultScene(shown, solution, {}, warpOf({}, shape, solution), lightTheme());
    for (const ProbeResult& probe : solution.summary.probes) {
        scene.labels.push_back(
            probeLabel({probe.name, probe.at}, probe.value, shown, solution.study, lightTheme()));
    }
    return scene;
}

} // namespace

Scene sceneOf(const Model& model, const Study& study, PictureView view, const std::vector<FaceGrid>& grids) {
    const Theme& theme = lightTheme();
    const ModelShape shape = shapeOf(model);
    if (view == PictureView::Model) {
        return setupScene(shape, study, conditionShapes(model, shape, study), theme);
    }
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
        return fieldScene(solution, shapeOf(solution, FieldEvaluator(solution)),
                          field.value_or(resultFields(solution.study).front()));
    }
    return sceneOf(scaled(*solution.model, millimetersPerLength(solution.study.units)), solution.study, view,
                   gridsOf(solution));
}

std::vector<ReportPicture> reportPicturesOf(const Solution& solution, const Camera& camera,
                                            RenderThread& renderer, const Progress& progress) {
    std::vector<ReportPicture> pictures;
    const auto add = [&](const char* caption, Scene scene) {
        progress.report("Drawing the report", static_cast<double>(pictures.size()) / 4);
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
            add(labelOf(field), fieldScene(solution, shape, field));
        }
    }
    return pictures;
}

} // namespace selvage

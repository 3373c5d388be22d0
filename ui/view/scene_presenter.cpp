#include "ui/view/scene_presenter.h"

#include "ui/scene/patch_clipping.h"
#include "ui/view/workspace_scenes.h"

#include <numbers>
#include <numeric>

namespace selvage {
namespace {

constexpr double animationMilliseconds = 2000;
constexpr double paintedQuadrilaterals = 6000;
constexpr int stageMilliseconds = 1200;

} // namespace

ScenePresenter::ScenePresenter(Workspace& workspace, Viewport& viewport)
    : workspace_(workspace), viewport_(viewport) {
    connect(&workspace, &Workspace::changed, this, &ScenePresenter::refresh);
    connect(&workspace, &Workspace::subjectReplaced, this, [this] {
        hoveredFace_ = -1;
        viewport_.lookFrom(StandardView::Isometric);
    });
    animation_.setInterval(30);
    connect(&animation_, &QTimer::timeout, this, &ScenePresenter::refresh);
    animationClock_.start();
    stagePlayer_.setInterval(stageMilliseconds);
    connect(&stagePlayer_, &QTimer::timeout, this, &ScenePresenter::playNextStage);
}

void ScenePresenter::playNextStage() {
    const ResultStore& results = workspace_.results();
    if (!workspace_.fields().isBusy() && !workspace_.overstress().task().isBusy()) {
        workspace_.changeView(
            [&](ViewState& view) { view.variant = (results.variant() + 1) % results.variantCount(); });
    }
}

Scene ScenePresenter::pictureScene(const Theme& theme) const {
    return workspace_.view().mode == Mode::Result ? swungScene(theme, 1) : modelScene(theme);
}

void ScenePresenter::refresh() {
    const Theme& theme = currentTheme();
    const ViewState& view = workspace_.view();
    const bool animated = view.animated && view.mode == Mode::Result;
    if (animated != animation_.isActive()) {
        animated ? animation_.start() : animation_.stop();
    }
    if (view.playing != stagePlayer_.isActive()) {
        view.playing ? stagePlayer_.start() : stagePlayer_.stop();
    }
    const double phase =
        2 * std::numbers::pi * static_cast<double>(animationClock_.elapsed()) / animationMilliseconds;
    Scene scene = animated ? swungScene(theme, (1 - std::cos(phase)) / 2) : pictureScene(theme);
    if (view.mode == Mode::Setup && !(view.showsSolids() && workspace_.parts() != nullptr)) {
        // On screen the study tree names the conditions.
        scene.key.erase(scene.key.begin(), scene.key.begin() + std::min(std::ssize(scene.key),
                                                                        std::ssize(workspace_.conditions())));
    }
    addHighlights(scene, theme);
    addDraftRegion(scene, theme);
    addSectionFrame(scene, theme);
    viewport_.setDrawing(view.tool == Tool::DragRegion);
    viewport_.setPlaceholder(workspace_.modelFailure().isEmpty() ? "" : "There is no model to show.");
    viewport_.setScene(std::move(scene));
}

Scene ScenePresenter::modelScene(const Theme& theme) const {
    if (!workspace_.model()) {
        return {};
    }
    if (workspace_.view().showsSolids() && workspace_.parts() != nullptr) {
        Scene scene = solidsScene(workspace_, theme);
        hideInScene(scene, *workspace_.parts()->model, {}, workspace_.view().hiddenSolids);
        return scene;
    }
    const ModelShape& model = workspace_.model()->shape;
    const Study& study = workspace_.study();
    const Mode mode = workspace_.view().mode;
    const std::shared_ptr<const LoadedBasis>& basis = workspace_.bases().basis();
    Scene scene;
    if (mode == Mode::Setup || mode == Mode::Result) {
        scene = conditionsScene(workspace_, theme);
    } else if (!basis) {
        scene = setupScene(model, {}, {}, theme);
        scene.title = mode == Mode::Basis ? "Basis" : "Trimming";
        scene.notes.append(workspace_.bases().failure().isEmpty() ? "Building the basis…"
                                                                  : "There is no basis");
    } else {
        scene = mode == Mode::Trimming ? trimmingScene(model, basis->shape, theme)
                                       : basisScene(model, basis->shape, theme);
        if (!basis->request.settings.size) {
            scene.notes.append(basis->request.refined ? "after refinement" : "before refinement");
        }
    }
    if (const auto& overlay = painting_ ? painting_ : coloring_; overlay && mode == Mode::Basis && basis) {
        scene.layers.push_back(
            {.patches = overlay->patches, .scale = overlay->legend.scale, .lift = SelectionLift});
        scene.legend = overlay->legend;
        scene.notes = QStringList{overlay->title};
    }
    if (const std::optional<Inspection>& inspection = workspace_.bases().inspection()) {
        markFaults(scene, model, faultyFaces(*inspection), theme);
    }
    hideInScene(scene, *workspace_.model()->model, workspace_.view().hiddenFaces,
                workspace_.view().hiddenSolids);
    setLengthUnit(scene, study.units);
    return scene;
}

Scene ScenePresenter::swungScene(const Theme& theme, double swing) const {
    const std::shared_ptr<const ShownField>& shown = workspace_.fields().shown();
    if (!shown) {
        return modelScene(theme);
    }
    Scene scene = fieldScene(workspace_, *shown, theme);
    scene.warp *= swing;
    for (Layer& layer : scene.layers) {
        layer.warp *= swing;
    }
    return scene;
}

void ScenePresenter::addDraftRegion(Scene& scene, const Theme& theme) const {
    const ViewState& view = workspace_.view();
    if (!view.draftRegion || !workspace_.model()) {
        return;
    }
    const ConditionSetting& setting = workspace_.conditions()[view.item.index].setting;
    const ModelShape& model = workspace_.model()->shape;
    Patches surfaces = onFaces(model.surfaces, setting.faces);
    if (setting.condition.onGround && setting.ground) {
        surfaces.push_back(groundPatch(*setting.ground, model.bounds, view.draftRegion));
    }
    const Patches border = clipTo(levelSetsOf(*view.draftRegion), surfaces).border;
    scene.layers.push_back({Primitive::Lines, border, theme.accent, {}, 2.6, 0, MarkerLift});
}

void ScenePresenter::addHighlights(Scene& scene, const Theme& theme) const {
    const ViewState& view = workspace_.view();
    if (!workspace_.model() || view.mode == Mode::Result) {
        return;
    }
    if (const LoadedModel* parts = view.showsSolids() ? workspace_.parts() : nullptr) {
        if (hoveredFace_ >= 0 && hoveredFace_ < std::ssize(parts->model->faces)) {
            const int solid = parts->model->parts[parts->model->faces[hoveredFace_].part].solids.front();
            const Patches edges = onFaces(parts->shape.edges, parts->assembly.solids[solid].faces);
            scene.layers.push_back({Primitive::Lines, edges, theme.accent, {}, 2, 0, MarkerLift});
        }
        return;
    }
    const ModelShape& model = workspace_.model()->shape;
    const auto outline = [&](std::span<const int> faces, const QColor& color, double width) {
        scene.layers.push_back({Primitive::Lines,
                                offFaces(onFaces(model.edges, faces), view.hiddenFaces),
                                color,
                                {},
                                width,
                                0,
                                MarkerLift});
    };
    const auto tint = [&](std::span<const int> faces, double strength, int lift) {
        scene.layers.push_back({.patches = offFaces(onFaces(model.surfaces, faces), view.hiddenFaces),
                                .color = mixed(mixed(theme.surface, Qt::white, 0.35), theme.accent, strength),
                                .lift = lift});
    };
    // In the other views the faces' own colours say something, so a highlight keeps to the edges.
    if (view.mode == Mode::Setup) {
        tint(std::array{hoveredFace_}, 0.25, HoverLift);
        tint(view.selectedFaces, 0.68, SelectionLift);
    } else if (view.mode == Mode::Basis) {
        tint(view.selectedFaces, 0.2, TintLift);
    }
    const QColor highlight = view.mode == Mode::Trimming ? theme.load : theme.accent;
    outline(std::array{hoveredFace_}, highlight, view.mode == Mode::Trimming ? 2.6 : 2);
    outline(view.selectedFaces, highlight, view.mode == Mode::Setup ? 2 : 3.2);
    if (view.item.kind == ItemKind::Condition && view.mode == Mode::Setup) {
        const ConditionStatus& status = workspace_.conditions()[view.item.index];
        outline(status.shape.faces, theme.*colorOf(status.setting.condition.type), 2.6);
    }
    if (markedPoint_ && view.mode == Mode::Basis) {
        const SharedPatch point = finished({.positions = {*markedPoint_}, .indices = {0}});
        scene.layers.push_back({Primitive::Discs, {point}, theme.error, {}, 12, 0, MarkerLift});
    }
}

void ScenePresenter::addSectionFrame(Scene& scene, const Theme& theme) {
    const std::optional<SectionPlane>& plane = workspace_.view().section;
    const Vec3 normal = plane && workspace_.view().mode == Mode::Result ? plane->normal : Vec3::Zero();
    if (std::exchange(sectionNormal_, normal) != normal && viewport_.isFitted()) {
        viewport_.fit();
    }
    if (normal.isZero(0)) {
        viewport_.setHandle(std::nullopt);
        return;
    }
    const Box2 extent =
        extentOf(*plane, workspace_.results().whole()->shape, workspace_.solution()->study.domain);
    const auto place = [&](double x, double y) -> Vec3 {
        return plane->point + axesOf(*plane) * pointIn(extent, {x, y});
    };
    const SharedPatch frame =
        polylineThrough({place(0, 0), place(1, 0), place(1, 1), place(0, 1), place(0, 0)});
    scene.layers.push_back({Primitive::Lines, {frame}, theme.accent, {}, 1.2, 0, MarkerLift, true});
    viewport_.setHandle(DragHandle{place(0.5, 1), plane->normal});
}

void ScenePresenter::setHoveredFace(int face) {
    if (std::exchange(hoveredFace_, face) != face && workspace_.view().mode != Mode::Result) {
        refresh();
    }
}

void ScenePresenter::setFaceColoring(const FaceColoring& coloring) {
    coloring_.reset();
    if (workspace_.model() && coloring.values.size() == workspace_.model()->shape.surfaces.size()) {
        constexpr double infinity = std::numeric_limits<double>::infinity();
        Legend legend{.scale = {.low = infinity, .high = -infinity}, .logarithmic = coloring.logarithmic};
        std::vector<double> values = coloring.values;
        for (double& value : values) {
            value = coloring.logarithmic ? std::log10(value) : value;
            if (std::isfinite(value)) {
                legend.scale.low = std::min(legend.scale.low, value);
                legend.scale.high = std::max(legend.scale.high, value);
            }
        }
        legend.scale = legend.scale.low <= legend.scale.high ? legend.scale : ColorScale();
        legend.least = std::ranges::count(values, -infinity) > 0 ? -infinity : legend.scale.low;
        legend.most = std::ranges::count(values, infinity) > 0 ? infinity : legend.scale.high;
        coloring_ = {{}, legend, coloring.title};
        for (const SharedPatch& surface : workspace_.model()->shape.surfaces) {
            if (const double value = values[surface->face]; !std::isnan(value)) {
                Patch patch = *surface;
                patch.values.assign(patch.positions.size(), static_cast<float>(std::clamp(
                                                                value, legend.scale.low, legend.scale.high)));
                coloring_->patches.push_back(finished(std::move(patch)));
            }
        }
    }
    refresh();
}

void ScenePresenter::setPaintedFunction(const PaintedFunction& function) {
    painting_.reset();
    const std::shared_ptr<const LoadedBasis>& basis = workspace_.bases().basis();
    if (basis && function.face >= 0 && function.face < std::ssize(basis->discretization->faces)) {
        const std::vector<Cell> cells = basis->discretization->faces[function.face].cells();
        const double segments = std::sqrt(paintedQuadrilaterals / static_cast<double>(cells.size() + 1));
        Patch patch{.face = function.face};
        patch.addMesh(tessellate(basis->request.model->faces[function.face], cells,
                                 {.segments = std::clamp(static_cast<int>(segments), 2, 12)}));
        for (const Vec2& uv : patch.uv) {
            patch.values.push_back(static_cast<float>(function.value(uv)));
        }
        const Legend legend{.scale = {.low = function.minimum, .high = function.maximum},
                            .least = function.minimum,
                            .most = function.maximum};
        painting_ = {{finished(std::move(patch))}, legend, function.title};
    }
    refresh();
}

void ScenePresenter::setMarkedPoint(const std::optional<FacePoint>& point) {
    markedPoint_.reset();
    if (point && workspace_.model() && point->face < std::ssize(workspace_.model()->model->faces)) {
        markedPoint_ = workspace_.model()->model->faces[point->face].surface.evaluate(point->uv).position;
    }
    refresh();
}

void ScenePresenter::showHotSpot(int index) {
    const std::shared_ptr<const LoadedResult> result = workspace_.results().result();
    const PeakMark& spot = result->shape.marks.hotSpots.at(index);
    workspace_.changeView([&](ViewState& view) {
        view.style.hotSpot = index;
        view.variant = workspace_.results().variant();
        view.comparison = Comparison::None;
        if (!isDerived(view.field)) {
            view.field = intensityField(result->solution->study);
            view.style.lockedRange.reset();
        }
        if (view.section && view.section->heightOf(spot.at) > 0) {
            view.section.reset();
        }
    });
    viewport_.flyTo(spot.at + warpOf(workspace_.view().style, result->shape, *result->solution) * spot.shift,
                    spot.normal);
}

void ScenePresenter::frameFace(int face) {
    const Patches patches =
        workspace_.model() ? onFaces(workspace_.model()->shape.surfaces, std::array{face}) : Patches();
    if (patches.empty() || patches.front()->normals.empty()) {
        return;
    }
    const std::vector<Vec3>& normals = patches.front()->normals;
    const Vec3 mean = std::accumulate(normals.begin(), normals.end(), Vec3(Vec3::Zero())) / normals.size();
    // The normals of a face that closes on itself cancel.
    viewport_.lookAt(patches, (mean.norm() > 0.2 ? mean : normals[normals.size() / 2]).normalized());
}

} // namespace selvage

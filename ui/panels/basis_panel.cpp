#include "ui/panels/basis_panel.h"

#include "ui/inspector/basis_inspector.h"

namespace selvage {

QWidget* makeBasisPanel(Workspace& workspace, ScenePresenter& presenter, PointerController& pointer) {
    auto* inspector = new BasisInspector;
    QObject::connect(inspector, &BasisInspector::faceSelected, &workspace,
                     [&workspace](int face) { selectFaces(workspace, {face}); });
    QObject::connect(inspector, &BasisInspector::settingsChanged, &workspace,
                     [&workspace](const auto& settings) {
                         workspace.document().edit("Change the basis",
                                                   [&](Study& study) { study.discretization = settings; });
                     });
    QObject::connect(inspector, &BasisInspector::frameFaceRequested, &presenter, &ScenePresenter::frameFace);
    QObject::connect(inspector, &BasisInspector::faceColoringChanged, &presenter,
                     &ScenePresenter::setFaceColoring);
    QObject::connect(inspector, &BasisInspector::paintedFunctionChanged, &presenter,
                     &ScenePresenter::setPaintedFunction);
    QObject::connect(inspector, &BasisInspector::pointMarked, &presenter, &ScenePresenter::setMarkedPoint);
    QObject::connect(&pointer, &PointerController::pointPicked, inspector, &BasisInspector::pickPoint);
    QObject::connect(&pointer, &PointerController::pointHovered, inspector, &BasisInspector::hoverPoint);

    auto follow = [&workspace, inspector, basis = std::shared_ptr<const LoadedBasis>(),
                   study = Study()]() mutable {
        const bool onShow = workspace.view().mode == Mode::Basis;
        if (onShow && study != workspace.study()) {
            study = workspace.study();
            inspector->setStudy(study);
        }
        if (const auto& newest = workspace.bases().basis(); newest != basis && (onShow || !newest)) {
            basis = newest;
            inspector->setBasis(basis ? basis->request.model : nullptr,
                                basis ? basis->discretization : nullptr);
        }
        if (const std::vector<int>& faces = workspace.view().selectedFaces; onShow && basis) {
            if (faces.empty() && inspector->face() >= 0) {
                selectFaces(workspace, {inspector->face()});
            } else if (!faces.empty() && !std::ranges::binary_search(faces, inspector->face())) {
                inspector->setFace(faces.front());
            }
        }
    };
    QObject::connect(&workspace, &Workspace::changed, inspector, follow);
    return inspector;
}

} // namespace selvage

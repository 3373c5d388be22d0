#include "ui/document/workspace.h"

#include <QScopedValueRollback>

namespace selvage {
namespace {

/// Whether a solution's faces are the imported ones, so that its grids fit them.
bool liesOnImportedFaces(const Solution& solution, const Model& imported) {
    const Study& study = solution.study;
    // An earlier release may have imported the same file as other faces.
    return solution.faces.size() == imported.faces.size() && !study.ground &&
           (study.domain == Domain::Interior || imported.parts.empty());
}

} // namespace

void Workspace::synchronize() {
    if (synchronizing_) {
        return;
    }
    {
        const QScopedValueRollback hold(synchronizing_, true);
        followModelSource();
        heat_.follow(study(), document_.file());
        placeStudyOnModel();
        startWaitingSolve();
        judgeResult();
        keepViewValid();
        requestParts();
        requestPictureOfResult();
        requestBasis();
    }
    emit changed();
}

void Workspace::followModelSource() {
    spare_.keepBeside(model_);
    const ModelSource source = ModelSource::of(study());
    if (!document_.isOpen() || !newModelFile_.empty() || source == requestedSource_) {
        return;
    }
    const std::shared_ptr<const LoadedModel> spare = spare_.model();
    if (!spare || spare->source != source || importTask_.isBusy()) {
        reloadModel();
        return;
    }
    requestedSource_ = source;
    spare_.hold(std::exchange(model_, spare));
    conditions_.clear();
    view_.selectedFaces.clear();
    view_.hiddenFaces.clear();
}

void Workspace::placeStudyOnModel() {
    roles_ = parts() != nullptr ? rolesOfSolids(study(), *parts()) : SolidRoles();
    const bool modelIsCurrent = model_ && model_->source == ModelSource::of(study());
    conditions_ = statusOfConditions(study(), modelIsCurrent ? model_.get() : nullptr, roles_.bodiesOfParts,
                                     conditions_);
}

void Workspace::startWaitingSolve() {
    if (solveWaits_ && !importTask_.isBusy()) {
        solve();
    }
}

void Workspace::judgeResult() {
    staleness_ = results_.whole()
                     ? results_.stalenessFor(study(), model_ ? model_->fingerprint : Fingerprint())
                     : Staleness::Fresh;
    staleCause_ = staleness_ == Staleness::ModelChanged ? "CAD file" : "study";
    if (results_.whole() && staleness_ == Staleness::Fresh && !results_.answersHeat(heat_.study())) {
        staleness_ = Staleness::StudyChanged;
        staleCause_ = "heat study";
    }
}

void Workspace::keepViewValid() {
    const Solution* whole = results_.whole() ? results_.whole()->solution.get() : nullptr;
    // The passes of a solve come without their cases or stages, and the choice among those outlasts them.
    const std::optional<int> chosen = view_.variant;
    fitToResult(view_, whole, results_.variantCount());
    view_.variant = results_.isSolving() ? chosen : view_.variant;
    if (view_.item.kind == ItemKind::Solid && view_.item.index >= std::ssize(roles_.bodies)) {
        view_.item = {ItemKind::Assembly};
    }
    fitToStudy(view_, study());
    const auto& shown = fields_.shown();
    if (shown && whole != nullptr && shown->request.whole->solution->study.units != whole->study.units) {
        view_.style.lockedRange.reset();
    }
}

void Workspace::requestParts() {
    if (view_.showsSolids() && model_ && !model_->source.options.parts && !importTask_.isBusy()) {
        spare_.request(model_->source.withParts(true));
    }
}

void Workspace::requestPictureOfResult() {
    results_.choose(isEnvelope(view_.comparison) ? std::nullopt : view_.variant);
    results_.followProbes(study());
    fields_.request({results_.whole(), results_.variant(), view_.choice(), view_.section, view_.comparison,
                     view_.oneLegend});
    const bool wanted = view_.overstressedRock && solution() != nullptr && !results_.isSolving() &&
                        mayBeOverstressed(solution()->study);
    overstress_.request(wanted ? results_.result() : nullptr);
}

void Workspace::requestBasis() {
    bases_.keepOnly(model_ ? model_->model : nullptr);
    const bool onShow = view_.mode == Mode::Trimming || view_.mode == Mode::Basis;
    // The self-check gives way to a solve, which the user is waiting for.
    const bool checkIsDue =
        !bases_.inspection() && !bases_.task().isBusy() && !results_.isSolving() && !solveWaits_;
    if (!model_ || !(onShow || checkIsDue)) {
        return;
    }
    const bool refined = solution() != nullptr && staleness_ == Staleness::Fresh && !results_.isSolving() &&
                         liesOnImportedFaces(*solution(), *model_->model);
    DiscretizationSettings settings = study().discretization;
    if (settings.size) {
        *settings.size *= millimetersPerLength(study().units);
    }
    bases_.request({model_->model, settings, refined ? results_.result()->solution : nullptr});
}

} // namespace selvage

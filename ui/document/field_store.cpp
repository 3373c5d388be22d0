#include "ui/document/field_store.h"

namespace selvage {
namespace {

constexpr int draftSectionSamples = 250;
constexpr int fineSectionSamples = 6000;

} // namespace

FieldStore::FieldStore() {
    connect(&draftTask_, &Task::failed, this, &FieldStore::failed);
    connect(&fineTask_, &Task::failed, this, &FieldStore::failed);
}

void FieldStore::request(const FieldRequest& request) {
    if (request == request_) {
        return;
    }
    request_ = request;
    fineTask_.cancel();
    if (!request.result) {
        draftTask_.cancel();
        shown_.reset();
        return;
    }
    const bool sameCut =
        shown_ && shown_->request.result == request.result && shown_->request.section == request.section;
    draftTask_.follow(preparation(false, sameCut ? shown_->fineSection : nullptr));
}

Task::Work FieldStore::preparation(bool fine, const std::shared_ptr<const ResultShape>& known) {
    return [this, request = request_, fine, known](const Task::Run& run) {
        const LoadedResult& result = *request.result;
        std::shared_ptr<const ResultShape> cut = known;
        if (request.section && !cut) {
            cut = std::make_shared<const ResultShape>(
                sectionOf(result.shape, *request.section, fine ? fineSectionSamples : draftSectionSamples,
                          *result.solution, result.evaluator, run.progress()));
        }
        const auto shown = std::make_shared<const ShownField>(
            ShownField{request, shapeOf(request.field, cut ? *cut : result.shape, *result.solution),
                       fine ? cut : known});
        run.deliver([this, shown] {
            shown_ = shown;
            if (shown->request == request_ && request_.section && !shown->fineSection) {
                fineTask_.start(preparation(true, nullptr));
            }
            emit changed();
        });
    };
}

} // namespace selvage

#include "ui/document/spare_model.h"

namespace selvage {

SpareModel::SpareModel() {
    connect(&task_, &Task::failed, this, [this](const QString& message) {
        failure_ = message;
        emit changed();
    });
}

void SpareModel::keepBeside(const std::shared_ptr<const LoadedModel>& model) {
    const bool fits = model && source_ == model->source.withParts(!model->source.options.parts) &&
                      fingerprint_ == model->fingerprint;
    if (!fits) {
        hold(nullptr);
        fingerprint_ = model ? model->fingerprint : Fingerprint();
    }
}

void SpareModel::hold(std::shared_ptr<const LoadedModel> model) {
    task_.cancel();
    failure_.clear();
    model_ = std::move(model);
    source_ = model_ ? std::optional(model_->source) : std::nullopt;
    fingerprint_ = model_ ? model_->fingerprint : Fingerprint();
}

void SpareModel::request(const ModelSource& source) {
    if (std::exchange(source_, source) == source) {
        return;
    }
    task_.start([this, source](const Task::Run& run) {
        run.deliver([this, model = std::make_shared<const LoadedModel>(source, Study(), run.progress())] {
            model_ = model;
            emit changed();
        });
    });
}

} // namespace selvage

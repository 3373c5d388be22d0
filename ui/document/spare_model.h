#pragma once

#include "ui/document/loaded_model.h"
#include "ui/document/task.h"

namespace selvage {

/// The study's CAD file imported the other way: with its solids apart while the study fuses them, and fused
/// while it keeps them apart. The parts can then be seen before any has a material, and giving one a material
/// or undoing that needs no new import.
class SpareModel : public QObject {
    Q_OBJECT

public:
    SpareModel();

    /// Forgets what is not the counterpart of a model, which may be null.
    void keepBeside(const std::shared_ptr<const LoadedModel>& model);
    void hold(std::shared_ptr<const LoadedModel> model);
    /// Imports in the background, unless that has been done or tried.
    void request(const ModelSource& source);

    /// Null if there is none.
    [[nodiscard]] const std::shared_ptr<const LoadedModel>& model() const { return model_; }
    [[nodiscard]] const QString& failure() const { return failure_; }
    [[nodiscard]] Task& task() { return task_; }

signals:
    void changed();

private:
    std::shared_ptr<const LoadedModel> model_;
    /// What is held or asked for, and the file as it was then.
    std::optional<ModelSource> source_;
    Fingerprint fingerprint_;
    QString failure_;
    Task task_;
};

} // namespace selvage

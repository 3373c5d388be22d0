#pragma once

#include "ui/document/result_store.h"
#include "ui/scene/section.h"

namespace selvage {

struct FieldRequest {
    std::shared_ptr<const LoadedResult> result;
    ResultField field = ResultField::Displacement;
    std::optional<SectionPlane> section;

    bool operator==(const FieldRequest&) const = default;
};

struct ShownField {
    FieldRequest request;
    FieldShape shape;
    /// What is left of the result behind the section, if it was sampled in full.
    std::shared_ptr<const ResultShape> fineSection;
};

/// Prepares one field of a result in the background. A section comes first as a draft, quick enough to
/// follow the mouse, and then in full.
class FieldStore : public QObject {
    Q_OBJECT

public:
    FieldStore();

    void request(const FieldRequest& request);
    /// The newest; null if there is none yet.
    [[nodiscard]] const std::shared_ptr<const ShownField>& shown() const { return shown_; }
    [[nodiscard]] bool isBusy() const { return draftTask_.isBusy() || fineTask_.isBusy(); }

signals:
    void changed();
    void failed(const QString& message);

private:
    [[nodiscard]] Task::Work preparation(bool fine, const std::shared_ptr<const ResultShape>& known);

    FieldRequest request_;
    std::shared_ptr<const ShownField> shown_;
    Task draftTask_;
    Task fineTask_;
};

} // namespace selvage

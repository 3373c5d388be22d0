#pragma once

#include "core/results/solution.h"
#include "core/study/inspection.h"
#include "ui/document/task.h"
#include "ui/scene/basis_shape.h"

namespace selvage {

struct BasisRequest {
    /// In millimetres, as the settings are.
    std::shared_ptr<const Model> model;
    DiscretizationSettings settings;
    /// If not null, its grids stand in for those from which refinement starts.
    std::shared_ptr<const Solution> refined;

    bool operator==(const BasisRequest&) const = default;
};

struct LoadedBasis {
    BasisRequest request;
    std::shared_ptr<const Discretization> discretization;
    BasisShape shape;
};

/// Builds a model's basis in the background, and runs the self-check once for each model.
class BasisStore : public QObject {
    Q_OBJECT

public:
    BasisStore();

    /// Forgets what was made from any other model.
    void keepOnly(const std::shared_ptr<const Model>& model);
    void request(const BasisRequest& request);

    /// The newest; null if there is none yet.
    [[nodiscard]] const std::shared_ptr<const LoadedBasis>& basis() const { return basis_; }
    [[nodiscard]] const std::optional<Inspection>& inspection() const { return inspection_; }
    [[nodiscard]] const QString& failure() const { return failure_; }
    [[nodiscard]] Task& task() { return task_; }

signals:
    void changed();

private:
    BasisRequest request_;
    std::shared_ptr<const LoadedBasis> basis_;
    std::optional<Inspection> inspection_;
    QString failure_;
    Task task_;
};

} // namespace selvage

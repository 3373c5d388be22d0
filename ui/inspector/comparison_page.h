#pragma once

#include "core/study/study.h"
#include "ui/document/task.h"

#include <QWidget>

class QLabel;

namespace selvage {

class TableView;
class TaskStatus;

/// Solves with and without extension, and sets the two results side by side.
class ComparisonPage : public QWidget {
    Q_OBJECT

public:
    explicit ComparisonPage(QWidget* parent = nullptr);

    /// Drops a comparison that no longer belongs to the model, which may be null, and the study.
    void setProblem(std::shared_ptr<const Model> model, Study study);

private:
    void solveBothWays();

    std::shared_ptr<const Model> model_;
    Study study_;
    Task task_;
    QLabel* introduction_;
    TaskStatus* status_;
    TableView* table_;
};

} // namespace selvage

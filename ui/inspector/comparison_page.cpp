#include "ui/inspector/comparison_page.h"

#include "core/verify/paper/scheme_comparison.h"
#include "ui/inspector/task_status.h"
#include "ui/plot/table_view.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace selvage {

ComparisonPage::ComparisonPage(QWidget* parent)
    : QWidget(parent), introduction_(proseLabel()), status_(new TaskStatus(task_)), table_(new TableView(4)) {
    auto* solve = new QPushButton("Solve both ways");
    solve->setObjectName("solveBothWays");
    auto* save = new QPushButton("Export…");
    save->setEnabled(false);
    table_->setObjectName("comparison");

    auto* buttons = new QHBoxLayout;
    buttons->addWidget(solve);
    buttons->addStretch();
    buttons->addWidget(save);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 6, 0, 0);
    layout->addWidget(introduction_);
    layout->addLayout(buttons);
    layout->addWidget(table_, 1);
    layout->addWidget(status_);

    connect(solve, &QPushButton::clicked, this, &ComparisonPage::solveBothWays);
    connect(save, &QPushButton::clicked, table_, &TableView::askToExport);
    connect(&task_, &Task::busyChanged, solve, [this, solve] { solve->setDisabled(task_.isBusy()); });
    const auto enableSave = [this, save] { save->setEnabled(table_->rowCount() > 0); };
    connect(table_->model(), &QAbstractItemModel::rowsInserted, save, enableSave);
    connect(table_->model(), &QAbstractItemModel::rowsRemoved, save, enableSave);
}

void ComparisonPage::setProblem(std::shared_ptr<const Model> model, Study study) {
    // Both schemes are solved whichever the study has.
    study.discretization.stabilization = Stabilization::Extended;
    if (model == model_ && study == study_) {
        return;
    }
    model_ = std::move(model);
    study_ = std::move(study);
    task_.cancel();
    table_->setTable({});
    status_->setNotes({});
    const QString problem =
        study_.conditions.empty()
            ? "The study has no conditions yet, so this solves for a point source's known field"
            : "This solves the study";
    introduction_->setText(problem + " twice on the same knots, with no refinement: with extended B-splines, "
                                     "and with conventional ones whose anchors are shifted inside. The "
                                     "condition number is that of the whole boundary-element system.");
}

void ComparisonPage::solveBothWays() {
    if (!model_) {
        return;
    }
    table_->setTable({});
    task_.start([this, model = model_, study = study_](const Task::Run& run) {
        run.deliver([this, table = compareSchemes(study, *model, run.progress())] {
            table_->setTable(table);

            status_->setNotes(table.warnings);
        });
    });
}

} // namespace selvage

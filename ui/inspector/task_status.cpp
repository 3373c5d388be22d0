#include "ui/inspector/task_status.h"

#include "ui/controls/labels.h"
#include "ui/document/task.h"

#include <QGridLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

namespace selvage {

TaskStatus::TaskStatus(Task& task, QWidget* parent)
    : QWidget(parent), progress_(new QWidget), notes_(proseLabel({}, "")) {
    auto* stage = new QLabel;
    auto* bar = new QProgressBar;
    bar->setTextVisible(false);
    auto* cancel = new QPushButton("Cancel");
    cancel->setAutoDefault(false);
    notes_->setObjectName("notes");
    auto* grid = new QGridLayout(progress_);
    grid->setContentsMargins({});
    grid->addWidget(stage, 0, 0);
    grid->addWidget(bar, 1, 0);
    grid->addWidget(cancel, 0, 1, 2, 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(progress_);
    layout->addWidget(notes_);

    const auto showProgress = [this, &task, stage, bar] {
        stage->setText(task.stage().isEmpty() ? "Starting" : task.stage());
        bar->setValue(qRound(100 * task.fraction()));
        progress_->setVisible(task.isBusy());
        notes_->setText(task.isBusy() ? QString() : notes_->text());
        showIfNeeded();
    };
    showProgress();
    connect(&task, &Task::busyChanged, this, showProgress);
    connect(&task, &Task::progressed, this, showProgress);
    connect(&task, &Task::failed, this,
            [this](const QString& message) { setNotes({message.toStdString()}); });
    connect(cancel, &QPushButton::clicked, this, [this, &task] {
        task.cancel();
        setNotes({"Cancelled."});
    });
}

void TaskStatus::showIfNeeded() {
    notes_->setHidden(notes_->text().isEmpty());
    setHidden(notes_->isHidden() && progress_->isHidden());
}

void TaskStatus::setNotes(const std::vector<std::string>& notes) {
    QStringList lines;
    for (const std::string& note : notes) {
        lines << QString::fromStdString(note);
    }
    notes_->setText(lines.join('\n'));
    showIfNeeded();
}

QLabel* proseLabel(const QString& text, const char* role) {
    QLabel* label = plainLabel(text, role);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    return label;
}

} // namespace selvage

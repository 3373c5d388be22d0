#pragma once

#include "ui/document/workspace.h"

#include <QStatusBar>

class QLabel;
class QProgressBar;

namespace selvage {

/// Says what to do next, what is under the mouse, what is being worked on, and the model's unit and size.
class StatusLine : public QStatusBar {
public:
    StatusLine(Workspace& workspace, Task& exportTask);

    void setPointerText(const QString& text);

private:
    void refresh();
    void refreshProgress();

    Workspace& workspace_;
    /// The first that is busy has its progress shown.
    std::vector<Task*> tasks_;
    QLabel* hint_;
    QLabel* stage_;
    QProgressBar* bar_;
    QLabel* model_;
};

} // namespace selvage

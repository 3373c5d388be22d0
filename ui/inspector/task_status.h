#pragma once

#include <QWidget>

class QLabel;

namespace selvage {

class Task;

/// Shows a task's progress while it runs, with a button that cancels it, and why it failed if it does.
class TaskStatus : public QWidget {
public:
    explicit TaskStatus(Task& task, QWidget* parent = nullptr);

    /// Plain sentences, shown until the task runs again.
    void setNotes(const std::vector<std::string>& notes);

private:
    void showIfNeeded();

    QWidget* progress_;
    QLabel* notes_;
};

/// A label of plain, selectable text that wraps.
[[nodiscard]] QLabel* proseLabel(const QString& text = {}, const char* role = "note");

} // namespace selvage

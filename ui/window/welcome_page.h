#pragma once

#include "ui/window/file_commands.h"

#include <QWidget>

class QGridLayout;

namespace selvage {

/// What the window shows with nothing open: a way in, the examples and the recent files.
class WelcomePage : public QWidget {
public:
    explicit WelcomePage(FileCommands& files);

protected:
    void showEvent(QShowEvent* event) override;

private:
    FileCommands& files_;
    QWidget* recentHeading_;
    QGridLayout* recent_;
};

/// What it shows while a model is first imported.
[[nodiscard]] QWidget* makeOpeningPage(Workspace& workspace);

} // namespace selvage

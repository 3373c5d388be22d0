#pragma once

#include "ui/controls/form.h"
#include "ui/document/workspace.h"

class QScrollArea;
class QToolButton;

namespace selvage {

/// Shows the form of the current item of the study.
class PropertyEditor : public QWidget {
public:
    /// `locateModel` asks the user for another CAD file.
    PropertyEditor(Workspace& workspace, std::function<void()> locateModel);

    void focusFirstQuantity();

private:
    void refresh();
    void rebuild();

    Workspace& workspace_;
    std::function<void()> locateModel_;
    QLabel* title_;
    QToolButton* remove_;
    QScrollArea* area_;
    Form* form_ = nullptr;
    /// What the form was built for.
    StudyItem item_;
    std::optional<ConditionType> type_;
};

} // namespace selvage

#pragma once

#include "ui/controls/form.h"
#include "ui/document/workspace.h"

class QScrollArea;
class QToolButton;

namespace selvage {

/// Shows the form of the current item of the study.
class PropertyEditor : public QWidget {
public:
    /// The two functions ask the user for another CAD file, and for a heat study.
    PropertyEditor(Workspace& workspace, std::function<void()> locateModel,
                   std::function<void()> locateHeatStudy);

    void focusFirstQuantity();

private:
    void refresh();
    void rebuild();
    [[nodiscard]] QString title() const;

    Workspace& workspace_;
    std::function<void()> locateModel_;
    std::function<void()> locateHeatStudy_;
    QLabel* title_;
    QToolButton* remove_;
    QScrollArea* area_;
    Form* form_ = nullptr;
    /// What the form was built for.
    StudyItem item_;
    std::optional<ConditionType> type_;
};

} // namespace selvage

#pragma once

#include "ui/controls/callout.h"
#include "ui/controls/form.h"
#include "ui/document/workspace.h"

class QTabWidget;

namespace selvage {

/// Says how far to trust the result, sums it up, and sets how it is drawn.
class ResultPanel : public QWidget {
public:
    explicit ResultPanel(Workspace& workspace);

private:
    void refresh();
    void refreshVerdict(const Solution& solution);

    Workspace& workspace_;
    Callout* verdict_;
    Form* header_;
    Form* display_;
    Form* section_;
    QTabWidget* tabs_;
    QWidget* summary_;
    /// What the summary was built from.
    std::shared_ptr<const LoadedResult> summarized_;
    bool hadSection_ = false;
};

} // namespace selvage

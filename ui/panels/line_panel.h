#pragma once

#include "ui/controls/form.h"
#include "ui/document/workspace.h"

namespace selvage {

class LinePlot;

/// Plots the field on show along the straight line between two points.
class LinePanel : public QWidget {
public:
    explicit LinePanel(Workspace& workspace);

private:
    void refresh();
    void sample();
    void plot();
    void copyValues() const;

    Workspace& workspace_;
    Form* form_;
    LinePlot* plot_;
    /// What the values were, or are being, found for.
    std::vector<Vec3> line_;
    std::shared_ptr<const LoadedResult> result_;
    /// For each load case or stage, or for the one solution.
    std::vector<std::vector<std::optional<FieldValue>>> values_;
    Task task_;
};

} // namespace selvage

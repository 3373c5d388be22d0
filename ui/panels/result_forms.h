#pragma once

#include "ui/controls/form.h"
#include "ui/document/workspace.h"

namespace selvage {

/// Warnings, peaks, reactions and the convergence plot.
void fillSummaryForm(Form& form, const Solution& solution);

// These may be refreshed only while the workspace has a result.
void fillFieldForm(Form& form, Workspace& workspace);
void fillDisplayForm(Form& form, Workspace& workspace);
void fillSectionForm(Form& form, Workspace& workspace);

/// A new section passes through the middle of the model, and opens it towards the isometric view.
void setSectionShown(Workspace& workspace, bool shown);

} // namespace selvage

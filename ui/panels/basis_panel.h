#pragma once

#include "ui/view/pointer_controller.h"

namespace selvage {

/// The basis inspector, linked to the workspace and to the 3D view.
[[nodiscard]] QWidget* makeBasisPanel(Workspace& workspace, ScenePresenter& presenter,
                                      PointerController& pointer);

} // namespace selvage

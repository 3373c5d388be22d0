#pragma once

#include "ui/window/actions.h"

class QMenu;
class QMenuBar;
class QToolBar;

namespace selvage {

// Where the actions stand.

void fillMenuBar(QMenuBar& bar, const Actions& actions, FileCommands& files);
[[nodiscard]] QToolBar* makeMainToolBar(const Actions& actions);
/// The modes and the camera's tools, above the 3D view.
[[nodiscard]] QToolBar* makeViewBar(const Actions& actions);
void fillFaceMenu(QMenu& menu, const Actions& actions);

} // namespace selvage

#pragma once

#include "ui/render/scene_renderer.h"
#include "ui/style/theme.h"

class QPainter;

namespace selvage {

/// Paints a scene's labels clear of `taken` and of each other. One whose point is hidden is faint.
void paintLabels(QPainter& painter, const Shot& shot, std::vector<QRectF> taken, const Theme& theme);

} // namespace selvage

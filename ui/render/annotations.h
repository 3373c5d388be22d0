#pragma once

#include "ui/render/scene_renderer.h"
#include "ui/style/theme.h"

#include <QFont>

class QPainter;

namespace selvage {

/// Pictures have the same lettering whatever the desktop's settings.
[[nodiscard]] QFont pictureFont(int pixels, QFont::Weight weight = QFont::Normal);

void paintSky(QPainter& painter, const QRect& area, const Theme& theme);

/// Paints all of a shot but its layers: caption, labels, legend, key, axes and scale bar. The painter's units
/// are logical pixels.
void paintAnnotations(QPainter& painter, const Shot& shot, const Theme& theme);

/// The view along the axis whose end in the orientation marker is under a pixel.
[[nodiscard]] std::optional<StandardView> axisViewAt(QPointF pixel, const Camera& camera, QSizeF size);

} // namespace selvage

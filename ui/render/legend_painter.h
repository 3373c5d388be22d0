#pragma once

#include "ui/scene/scene.h"
#include "ui/style/theme.h"

#include <QRectF>

class QPainter;

namespace selvage {

/// Paints a colour bar down the right of a picture, and returns the room that it takes.
QRectF paintLegend(QPainter& painter, const Legend& legend, QSizeF size, const Theme& theme);

/// The ground behind text that may lie over the model.
[[nodiscard]] QColor veiled(QColor color);

} // namespace selvage

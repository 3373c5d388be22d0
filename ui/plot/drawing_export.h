#pragma once

#include <QImage>
#include <QPalette>
#include <QRectF>
#include <QString>

#include <functional>

class QPainter;

namespace selvage {

/// Paints a whole picture into an area, in the palette's colours.
using Drawing = std::function<void(QPainter& painter, const QRectF& area, const QPalette& palette)>;

/// Dark on white, for print.
[[nodiscard]] QPalette paperPalette();

/// A drawing laid out at `size`, with `scale` pixels to each unit of it.
[[nodiscard]] QImage rasterize(const Drawing& drawing, QSize size, const QPalette& palette, double scale = 2);

/// A drawing as an <svg> element of an HTML page, which sets its size. `label` is read out in its place.
[[nodiscard]] QString svgElement(const Drawing& drawing, QSize size, const QPalette& palette,
                                 const QString& label);

/// Throws InputError unless the name ends in .png, .jpg, .svg or .pdf, in any letter case.
void requireDrawingFormat(const QString& file);

/// Writes a drawing in the format that the file's name gives. Replaces the file whole or not at all, and
/// throws InputError if it cannot. Needs a QGuiApplication, on any platform, for its fonts.
void exportDrawing(const Drawing& drawing, QSize size, const QPalette& palette, const QString& file);

} // namespace selvage

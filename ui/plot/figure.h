#pragma once

#include "ui/plot/drawing_export.h"

#include <QWidget>

namespace selvage {

/// A widget whose picture can be saved as PNG, SVG or PDF, or copied, from its context menu.
class Figure : public QWidget {
    Q_OBJECT

public:
    explicit Figure(QWidget* parent = nullptr);

    /// Paints the picture, with none of the marks that follow the mouse.
    virtual void draw(QPainter& painter, const QRectF& area, const QPalette& palette) const = 0;
    /// The same as a value. The figure must outlive it.
    [[nodiscard]] Drawing drawing() const;
    /// At the widget's size and in its colours. Throws InputError.
    void exportTo(const QString& file) const;

public slots:
    /// Asks for a file name, offering the object's name, and reports a failure to the user.
    void askToExport();

protected:
    /// Paints over the picture on screen only.
    virtual void drawHover(QPainter& painter) const;

    void paintEvent(QPaintEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
};

} // namespace selvage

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
    /// To be called when what draw() paints has changed. update() is enough for drawHover().
    void redraw();
    /// Paints over the picture on screen only.
    virtual void drawHover(QPainter& painter) const;

    void paintEvent(QPaintEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    QImage picture_;
};

/// A file dialog's filters for the formats of exportDrawing().
[[nodiscard]] QStringList drawingFilters();

/// Asks for a file, offering `name` and filters such as "PNG image (*.png)", and has `write` write it.
/// Shows the user any InputError.
void askToSave(QWidget* parent, const QString& name, const QStringList& filters,
               const std::function<void(const QString& file)>& write);

} // namespace selvage

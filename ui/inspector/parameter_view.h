#pragma once

#include "ui/inspector/parameter_picture.h"
#include "ui/plot/figure.h"

namespace selvage {

/// A face's parameter space, to zoom, pan, hover over and pick anchors in.
class ParameterView : public Figure {
    Q_OBJECT

public:
    explicit ParameterView(QWidget* parent = nullptr);

    /// Null for none. It clears the selection, and keeps the zoom if the domain is the same.
    void setFace(SharedFace face);
    [[nodiscard]] const SharedFace& face() const { return face_; }
    void setTitle(const QString& title);
    void setLayers(const ParameterLayers& layers);
    [[nodiscard]] const ParameterLayers& layers() const { return layers_; }
    /// Emits nothing.
    void select(std::optional<int> function);
    [[nodiscard]] std::optional<int> selected() const { return selected_; }
    /// Marks a point that is under the mouse elsewhere.
    void mark(const std::optional<Vec2>& uv);
    /// Makes a drag with the left button emit dragged(). The middle button still pans.
    void setDragsTrim(bool drags) { dragsTrim_ = drags; }

    void frame(const Box2& window);
    void fit();
    [[nodiscard]] QPointF positionOf(const Vec2& uv) const;
    /// The text shown for what is under the mouse; empty if nothing is.
    [[nodiscard]] QString readout() const;

    void draw(QPainter& painter, const QRectF& area, const QPalette& palette) const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

signals:
    /// An anchor was clicked, or with no value, something else.
    void functionPicked(std::optional<int> function);
    void hovered(const std::optional<selvage::Vec2>& uv);
    void dragged(const selvage::Vec2& uv);

protected:
    void drawHover(QPainter& painter) const override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    [[nodiscard]] ParameterPicture picture() const;
    [[nodiscard]] QRectF belowTitle(const QRectF& area) const;
    [[nodiscard]] std::optional<int> anchorAt(const QPointF& position) const;
    void zoom(double factor, const Vec2& about);

    SharedFace face_;
    QString title_;
    ParameterLayers layers_;
    Box2 window_;
    std::optional<int> selected_;
    std::optional<Vec2> marked_;
    std::optional<QPointF> mouse_;
    QPointF grabbed_;
    bool moved_ = false;
    bool dragsTrim_ = false;
};

} // namespace selvage

#include "ui/inspector/parameter_view.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

#include <algorithm>
#include <cmath>

namespace selvage {

ParameterView::ParameterView(QWidget* parent) : Figure(parent) {
    setObjectName("parameter-space");
    setFocusPolicy(Qt::StrongFocus);
}

void ParameterView::setFace(SharedFace face) {
    const bool sameDomain = face && face_ && face->domain.isApprox(face_->domain);
    face_ = std::move(face);
    selected_.reset();
    marked_.reset();
    if (!sameDomain) {
        fit();
    }
    redraw();
}

void ParameterView::setTitle(const QString& title) {
    title_ = title;
    redraw();
}

void ParameterView::setLayers(const ParameterLayers& layers) {
    layers_ = layers;
    redraw();
}

void ParameterView::select(std::optional<int> function) {
    selected_ = function;
    redraw();
}

void ParameterView::mark(const std::optional<Vec2>& uv) {
    marked_ = uv;
    update();
}

void ParameterView::frame(const Box2& window) {
    window_ = window;
    redraw();
}

void ParameterView::fit() {
    frame(face_ ? face_->domain : Box2());
}

QRectF ParameterView::belowTitle(const QRectF& area) const {
    return area.adjusted(0, title_.isEmpty() ? 0 : 26, 0, 0);
}

ParameterPicture ParameterView::picture() const {
    return {*face_, layers_, selected_, window_, belowTitle(rect()), PlotColors(palette())};
}

QPointF ParameterView::positionOf(const Vec2& uv) const {
    return face_ ? picture().positionOf(uv) : QPointF();
}

std::optional<int> ParameterView::anchorAt(const QPointF& position) const {
    const ParameterPicture shown = picture();
    std::optional<int> nearest;
    double reach = layers_.anchors && shown.stage().contains(position) ? 10 : 0;
    for (int f = 0; f < static_cast<int>(face_->basis->functions.size()); ++f) {
        const double distance =
            QLineF(shown.positionOf(face_->basis->functions[f].anchor), position).length();
        if (distance < reach) {
            reach = distance;
            nearest = f;
        }
    }
    return nearest;
}

QString ParameterView::readout() const {
    if (!face_ || !mouse_) {
        return {};
    }
    const std::optional<int> function = anchorAt(*mouse_);
    return function ? face_->describeFunction(*function) : face_->describePoint(picture().uvAt(*mouse_));
}

void ParameterView::draw(QPainter& painter, const QRectF& area, const QPalette& palette) const {
    const PlotColors colors(palette);
    if (face_) {
        ParameterPicture(*face_, layers_, selected_, window_, belowTitle(area), colors).draw(painter);
        painter.fillRect(QRectF(area.topLeft(), belowTitle(area).topRight()), colors.background);
        painter.setPen(colors.text);
        painter.setFont(plotFont(13, true));
        painter.drawText(area.topLeft() + QPointF(10, 22), title_);
        return;
    }
    painter.setPen(colors.muted);
    painter.setFont(plotFont(13));
    painter.drawText(area, Qt::AlignCenter, "There is no basis to show yet.");
}

QSize ParameterView::minimumSizeHint() const {
    return {140, 130};
}

void ParameterView::drawHover(QPainter& painter) const {
    const PlotColors colors(palette());
    const auto ring = [&](const Vec2& uv) {
        painter.setBrush(Qt::NoBrush);
        painter.setPen(QPen(palette().color(QPalette::Active, QPalette::Highlight), 2));
        painter.drawEllipse(positionOf(uv), 7, 7);
    };
    if (face_ && marked_) {
        ring(*marked_);
        painter.drawPoint(positionOf(*marked_));
    }
    if (const QString text = readout(); !text.isEmpty()) {
        if (const std::optional<int> function = anchorAt(*mouse_)) {
            ring(face_->basis->functions[*function].anchor);
        }
        drawCallout(painter, text, *mouse_, rect(), colors);
    }
}

void ParameterView::mousePressEvent(QMouseEvent* event) {
    grabbed_ = event->position();
    moved_ = false;
}

void ParameterView::mouseMoveEvent(QMouseEvent* event) {
    if (!face_) {
        return;
    }
    const QPointF position = event->position();
    const ParameterPicture shown = picture();
    const Vec2 uv = shown.uvAt(position);
    mouse_.reset();
    update();
    if (!event->buttons().testAnyFlags(Qt::LeftButton | Qt::MiddleButton)) {
        mouse_ = shown.stage().contains(position) ? std::optional(position) : std::nullopt;
        setCursor(anchorAt(position) ? Qt::PointingHandCursor
                  : dragsTrim_       ? Qt::SizeAllCursor
                                     : Qt::ArrowCursor);
        emit hovered(mouse_ ? std::optional(uv) : std::nullopt);
        return;
    }
    moved_ = moved_ || (position - grabbed_).manhattanLength() > QApplication::startDragDistance() / 2.0;
    if (moved_ && dragsTrim_ && event->buttons().testFlag(Qt::LeftButton)) {
        emit dragged(uv);
    } else if (moved_) {
        frame(window_.translated(shown.uvAt(grabbed_) - uv));
        grabbed_ = position;
    }
}

void ParameterView::mouseReleaseEvent(QMouseEvent* event) {
    if (face_ && !moved_ && event->button() == Qt::LeftButton) {
        select(anchorAt(event->position()));
        emit functionPicked(selected_);
    }
}

void ParameterView::mouseDoubleClickEvent(QMouseEvent* event) {
    moved_ = true;
    grabbed_ = event->position();
    if (face_ && !anchorAt(event->position())) {
        fit();
    }
}

void ParameterView::zoom(double factor, const Vec2& about) {
    constexpr Interval magnifications{0.5, 2e4};
    const double now = face_->domain.sizes().cwiseQuotient(window_.sizes()).minCoeff();
    const double shrink = now / std::clamp(now * factor, magnifications.from, magnifications.to);
    frame({about + shrink * (window_.min() - about), about + shrink * (window_.max() - about)});
}

void ParameterView::wheelEvent(QWheelEvent* event) {
    if (face_) {
        zoom(std::pow(1.25, event->angleDelta().y() / 120.0), picture().uvAt(event->position()));
    }
}

void ParameterView::keyPressEvent(QKeyEvent* event) {
    const int key = face_ ? event->key() : 0;
    const auto along = [key](int forward, int backward) {
        return key == forward ? 1 : key == backward ? -1 : 0;
    };
    const Vec2 step(along(Qt::Key_Right, Qt::Key_Left), along(Qt::Key_Up, Qt::Key_Down));
    if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        zoom(key == Qt::Key_Minus ? 0.8 : 1.25, window_.center());
    } else if (key == Qt::Key_Home) {
        fit();
    } else if (!step.isZero()) {
        frame(window_.translated(0.1 * step.cwiseProduct(window_.sizes())));
    } else {
        Figure::keyPressEvent(event);
    }
}

void ParameterView::leaveEvent(QEvent* /*event*/) {
    mouse_.reset();
    update();
    emit hovered(std::nullopt);
}

} // namespace selvage

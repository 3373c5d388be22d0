#include "ui/style/icons.h"

#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPixmapCache>
#include <QSvgRenderer>

namespace selvage {
namespace {

/// Looks its colour up whenever it draws, so that icons follow a change of theme.
class ThemedIconEngine : public QIconEngine {
public:
    ThemedIconEngine(QString name, QColor Theme::*color) : name_(std::move(name)), color_(color) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatioF(), mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        const Theme& theme = currentTheme();
        const QColor color = mode == QIcon::Disabled ? mixed(theme.panel, theme.text, 0.3)
                             : color_ != nullptr     ? theme.*color_
                                                     : QColor(Qt::white);
        const int side = std::min(size.width(), size.height());
        const QString key = name_ + color.name() + QString::number(side);
        QPixmap pixmap;
        QFile file(":/icons/" + name_ + ".svg");
        if (!QPixmapCache::find(key, &pixmap) && side > 0 && file.open(QFile::ReadOnly)) {
            pixmap = QPixmap(side, side);
            pixmap.fill(Qt::transparent);
            QPainter painter(&pixmap);
            QSvgRenderer(file.readAll().replace("currentColor", color.name().toLatin1())).render(&painter);
            painter.end();
            QPixmapCache::insert(key, pixmap);
        }
        return pixmap;
    }

    [[nodiscard]] QIconEngine* clone() const override { return new ThemedIconEngine(name_, color_); }

private:
    QString name_;
    QColor Theme::*color_;
};

} // namespace

QIcon themedIcon(const QString& name, QColor Theme::*color) {
    return QIcon(new ThemedIconEngine(name, color));
}

} // namespace selvage

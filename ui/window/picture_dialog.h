#pragma once

#include <QSize>
#include <QString>

#include <optional>

class QWidget;

namespace selvage {

struct PictureChoice {
    QSize pixels;
    QString ending;
    QString filter;
    bool transparent = false;
    bool dark = false;
};

/// Asks for a picture's size, format and background. Nothing if the user declines.
[[nodiscard]] std::optional<PictureChoice> askAboutPicture(QWidget& parent, QSize viewPixels);

} // namespace selvage

#include "ui/controls/labels.h"

#include <QStyle>
#include <QVariant>

namespace selvage {

const char* nameOf(Tone tone) {
    constexpr const char* names[] = {"info", "good", "warning", "error"};
    return names[static_cast<int>(tone)];
}

QLabel* plainLabel(const QString& text, const char* role) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setIndent(0);
    label->setProperty("role", role);
    return label;
}

void setStyleProperty(QWidget& widget, const char* name, const char* value) {
    if (widget.property(name).toString() != value) {
        widget.setProperty(name, value);
        widget.style()->unpolish(&widget);
        widget.style()->polish(&widget);
    }
}

} // namespace selvage

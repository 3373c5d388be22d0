#include "ui/controls/callout.h"

#include "ui/style/icons.h"

#include <QBoxLayout>
#include <QPushButton>
#include <QToolButton>

namespace selvage {

Callout::Callout(const char* role)
    : row_(new QHBoxLayout(this)), icon_(new QToolButton), title_(plainLabel({}, "strong")),
      text_(plainLabel({})) {
    setProperty("role", role);
    icon_->setAttribute(Qt::WA_TransparentForMouseEvents);
    icon_->setFocusPolicy(Qt::NoFocus);
    icon_->setIconSize({18, 18});
    icon_->setFixedSize(26, 26);
    auto* words = new QVBoxLayout;
    words->setSpacing(2);
    words->setContentsMargins(0, 4, 0, 4);
    for (QLabel* label : {title_, text_}) {
        label->setWordWrap(true);
        label->setMinimumWidth(1);
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
        words->addWidget(label);
    }
    row_->setContentsMargins(7, 4, 8, 4);
    row_->setSpacing(5);
    row_->addWidget(icon_, 0, Qt::AlignTop);
    row_->addLayout(words, 1);
}

void Callout::setMessage(Tone tone, const QString& title, const QString& text) {
    constexpr QColor Theme::*colors[] = {&Theme::accent, &Theme::good, &Theme::warning, &Theme::error};
    setStyleProperty(*this, "tone", nameOf(tone));
    icon_->setIcon(themedIcon(nameOf(tone), colors[static_cast<int>(tone)]));
    title_->setText(title);
    title_->setVisible(!title.isEmpty());
    text_->setText(text);
}

void Callout::addButton(const QString& text, const std::function<void()>& action) {
    auto* button = new QPushButton(text);
    connect(button, &QPushButton::clicked, this, action);
    row_->addWidget(button);
}

void Callout::addCloseButton(const std::function<void()>& action) {
    auto* button = new QToolButton;
    button->setIcon(themedIcon("close", &Theme::mutedText));
    button->setToolTip("Dismiss");
    connect(button, &QToolButton::clicked, this, action);
    row_->addWidget(button, 0, Qt::AlignTop);
}

} // namespace selvage

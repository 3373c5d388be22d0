#pragma once

#include "ui/controls/labels.h"

#include <functional>

class QHBoxLayout;
class QToolButton;

namespace selvage {

/// A tinted box with an icon, a message and perhaps buttons.
class Callout : public QFrame {
    Q_OBJECT

public:
    /// The role is "card" or "banner".
    explicit Callout(const char* role);

    void setMessage(Tone tone, const QString& title, const QString& text);
    void addButton(const QString& text, const std::function<void()>& action);
    void addCloseButton(const std::function<void()>& action);

private:
    QHBoxLayout* row_;
    QToolButton* icon_;
    QLabel* title_;
    QLabel* text_;
};

} // namespace selvage

#pragma once

#include <QLabel>

namespace selvage {

enum class Tone { Info, Good, Warning, Error };

/// The tone's name in the style sheet and among the icons.
[[nodiscard]] const char* nameOf(Tone tone);

/// A label that never reads its text as markup. Its role chooses its look in the style sheet.
[[nodiscard]] QLabel* plainLabel(const QString& text, const char* role = "");

/// Sets a property that the style sheet selects by, and restyles the widget.
void setStyleProperty(QWidget& widget, const char* name, const char* value);

} // namespace selvage

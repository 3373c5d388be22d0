#pragma once

#include "ui/style/theme.h"

#include <QIcon>

namespace selvage {

/// An icon of resources/icons, drawn in one of the current theme's colours, or in white for null.
[[nodiscard]] QIcon themedIcon(const QString& name, QColor Theme::*color = &Theme::text);

} // namespace selvage

#pragma once

class QWidget;

namespace selvage {

void showControls(QWidget& window);
void showAbout(QWidget& window);

} // namespace selvage

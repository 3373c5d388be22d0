#pragma once

#include <QDialog>

namespace selvage {

/// Lets the user drag a trim across a 1D and a 2D basis, with and without extension. It needs no model.
class PlaygroundDialog : public QDialog {
    Q_OBJECT

public:
    explicit PlaygroundDialog(QWidget* parent = nullptr);
};

} // namespace selvage

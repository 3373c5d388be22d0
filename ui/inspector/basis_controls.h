#pragma once

#include "core/study/study.h"
#include "ui/document/task.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QLineEdit;

namespace selvage {

/// A choice of the degrees from 1 up, set to the default.
[[nodiscard]] QComboBox* degreeBox();

/// The degree, the span size and the stabilisation, in one row.
class BasisControls : public QWidget {
    Q_OBJECT

public:
    explicit BasisControls(QWidget* parent = nullptr);

    void setSettings(const DiscretizationSettings& settings, UnitSystem units);
    /// Gives the span size that applies when the settings have none. It may be null.
    void setModel(std::shared_ptr<const Model> model);

signals:
    void settingsChanged(const selvage::DiscretizationSettings& settings);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void findStartingSize();
    void showSettings();
    void showPlaceholder();
    void readSize();
    void scaleSize(double factor);
    void change(const DiscretizationSettings& settings);

    QComboBox* degree_;
    QLineEdit* size_;
    QComboBox* stabilization_;
    QLabel* problem_;
    DiscretizationSettings settings_;
    UnitSystem units_ = UnitSystem::Millimeter;
    std::shared_ptr<const Model> model_;
    /// In millimetres.
    std::optional<double> startingSize_;
    Task task_;
};

} // namespace selvage

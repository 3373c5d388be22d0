#pragma once

#include <QDialog>

#include <filesystem>
#include <memory>

namespace selvage {

/// Runs the paper's studies in the background, and shows each as a plot and a table.
class PaperStudiesDialog : public QDialog {
    Q_OBJECT

public:
    /// `tunnelStudy` is the study file of the tunnel example.
    explicit PaperStudiesDialog(std::filesystem::path tunnelStudy, QWidget* parent = nullptr);
    ~PaperStudiesDialog() override;

private:
    class Pages;
    std::unique_ptr<Pages> pages_;
};

} // namespace selvage

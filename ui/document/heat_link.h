#pragma once

#include "core/study/study.h"

#include <QFileSystemWatcher>
#include <QTimer>

#include <filesystem>

namespace selvage {

/// The heat study from which a stress study takes its temperature, kept as it is on disk.
class HeatLink : public QObject {
    Q_OBJECT

public:
    HeatLink();

    /// The stress study, with its own file if it has one.
    void follow(const Study& study, const std::filesystem::path& file);
    void readAgain();

    /// Nothing if there is none, or if problem() says why it cannot be used.
    [[nodiscard]] const std::optional<Study>& study() const { return heat_; }
    [[nodiscard]] const QString& problem() const { return problem_; }

signals:
    /// Its file has changed.
    void changed();

private:
    Study stress_;
    std::filesystem::path stressFile_;
    std::optional<Study> heat_;
    QString problem_;
    QFileSystemWatcher watcher_;
    QTimer delay_;
};

} // namespace selvage

#pragma once

#include "ui/document/result_store.h"

namespace selvage {

/// The rock whose strength factor is below 1, as it is drawn.
struct OverstressedShape {
    SharedPatch surface;
    /// In the study's units.
    double volume = 0;
    double depth = 0;
    /// In millimetres.
    Vec3 deepest = Vec3::Zero();
    bool cutOff = false;
};

/// Whether a study's rock has a strength to be overstressed against.
[[nodiscard]] bool mayBeOverstressed(const Study& study);

/// Finds the overstressed rock of a result in the background, and keeps it for as long as the result lasts.
class OverstressStore : public QObject {
    Q_OBJECT

public:
    OverstressStore();

    /// Null if none is wanted.
    void request(const std::shared_ptr<const LoadedResult>& result);
    /// Null until it has been found.
    [[nodiscard]] const OverstressedShape* of(const std::shared_ptr<const LoadedResult>& result) const;
    [[nodiscard]] Task& task() { return task_; }

signals:
    void changed();

private:
    std::shared_ptr<const LoadedResult> wanted_;
    std::vector<std::pair<std::weak_ptr<const LoadedResult>, OverstressedShape>> known_;
    Task task_;
};

} // namespace selvage

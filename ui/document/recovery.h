#pragma once

#include "ui/document/study_document.h"

#include <QLockFile>
#include <QTimer>

namespace selvage {

/// Unsaved work that a crashed window left behind.
struct LostStudy {
    Study study;
    /// Empty if it had never been saved.
    std::filesystem::path file;
    /// Where it is kept until discard().
    QString copy;
};

/// Keeps a copy of a document's unsaved edits for as long as they are unsaved and the window is open.
class RecoveryCopy : public QObject {
public:
    explicit RecoveryCopy(StudyDocument& document);
    ~RecoveryCopy() override;

    /// Brings the copy up to date now.
    void flush();

private:
    const StudyDocument& document_;
    QString path_;
    QLockFile lock_;
    QTimer delay_;
};

/// The newest first. Copies that a running window holds are left out.
[[nodiscard]] std::vector<LostStudy> findLostStudies();
void discard(const LostStudy& lost);

} // namespace selvage

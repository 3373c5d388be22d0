#pragma once

#include "ui/document/workspace.h"

#include <QTreeWidget>

namespace selvage {

/// Lists every part of the study, with a word on its state.
class StudyTree : public QTreeWidget {
public:
    explicit StudyTree(Workspace& workspace);

private:
    void refresh();

    Workspace& workspace_;
    /// One for each row; a heading has none.
    std::vector<std::optional<StudyItem>> items_;
};

/// The icon of a type of condition, in the colour of its glyphs.
[[nodiscard]] QIcon iconOf(ConditionType type);

} // namespace selvage

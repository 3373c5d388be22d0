#pragma once

#include "ui/document/workspace.h"

#include <QScrollArea>

class QGridLayout;

namespace selvage {

/// The study's load cases as rows, with a column of factors for each load. It shows while they are the
/// current item.
class LoadCaseTable : public QScrollArea {
public:
    explicit LoadCaseTable(Workspace& workspace);

private:
    void refresh();
    void rebuild();
    void addCaseRow(QGridLayout& grid, int index);

    Workspace& workspace_;
    /// What the table was built for.
    std::vector<std::string> loads_;
    std::vector<std::string> columns_;
    int cases_ = 0;
    std::vector<std::function<void()>> updates_;
};

} // namespace selvage

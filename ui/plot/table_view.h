#pragma once

#include "core/verify/paper/data_table.h"
#include "ui/plot/drawing_export.h"

#include <QTableWidget>

namespace selvage {

/// Shows a DataTable. It sorts numbers as numbers, and exports as a picture or as CSV from its context menu.
class TableView : public QTableWidget {
    Q_OBJECT

public:
    /// `digits` are significant ones.
    explicit TableView(int digits, QWidget* parent = nullptr);

    /// Keeps the column by which the user sorted.
    void setTable(DataTable table);
    [[nodiscard]] const DataTable& table() const { return table_; }
    /// Highlights a row of the DataTable, wherever sorting has put it, and emits nothing.
    void revealRow(int tableRow);

    /// Every row, in the order shown, to be drawn at drawingSize().
    [[nodiscard]] Drawing drawing() const;
    [[nodiscard]] QSize drawingSize() const;

public slots:
    /// Asks for a file name, offering the object's name. A name that ends in .csv gets every digit.
    void askToExport();

signals:
    /// These give rows of the DataTable.
    void rowChosen(int tableRow);
    void rowOpened(int tableRow);

protected:
    void contextMenuEvent(QContextMenuEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    [[nodiscard]] int tableRowAt(int shownRow) const;

    void spreadColumns();

    DataTable table_;
    std::vector<int> leastWidths_;
    int digits_;
};

} // namespace selvage

#include "ui/plot/table_view.h"

#include "io/atomic_file.h"
#include "io/table_file.h"
#include "ui/plot/figure.h"
#include "ui/plot/plot_marks.h"

#include <QContextMenuEvent>
#include <QHeaderView>
#include <QMenu>
#include <QPainter>

#include <cmath>
#include <numeric>

namespace selvage {
namespace {

constexpr int tableRowHeight = 22;
constexpr int tablePadding = 10;

class EntryItem : public QTableWidgetItem {
public:
    EntryItem(const TableEntry& entry, int tableRow, int digits) : entry_(entry) {
        const double* number = std::get_if<double>(&entry);
        setText(number != nullptr ? plotNumber(*number, digits)
                                  : QString::fromStdString(std::get<std::string>(entry)));
        setTextAlignment(Qt::AlignVCenter | (number != nullptr ? Qt::AlignRight : Qt::AlignLeft));
        setData(Qt::UserRole, tableRow);
        if (number != nullptr && std::isnan(*number)) {
            entry_ = -HUGE_VAL;
        }
    }

    bool operator<(const QTableWidgetItem& other) const override {
        return entry_ < static_cast<const EntryItem&>(other).entry_;
    }

private:
    TableEntry entry_;
};

/// A column as it is drawn: its heading, then its rows.
struct DrawnColumn {
    QStringList texts;
    int alignment = 0;
    double width = 0;
};

std::vector<DrawnColumn> drawnColumns(const QTableWidget& view) {
    std::vector<DrawnColumn> columns(view.columnCount());
    const QFontMetricsF metrics(plotFont(12, true));
    for (int c = 0; c < view.columnCount(); ++c) {
        DrawnColumn& column = columns[c];
        column.texts << view.horizontalHeaderItem(c)->text().simplified();
        column.alignment = view.horizontalHeaderItem(c)->textAlignment();
        for (int row = 0; row < view.rowCount(); ++row) {
            column.texts << view.item(row, c)->text();
        }
        for (const QString& text : column.texts) {
            column.width = std::max(column.width, metrics.horizontalAdvance(text) + 2 * tablePadding);
        }
    }
    return columns;
}

} // namespace

TableView::TableView(int digits, QWidget* parent) : QTableWidget(parent), digits_(digits) {
    setEditTriggers(NoEditTriggers);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setHorizontalScrollMode(ScrollPerPixel);
    setAlternatingRowColors(true);
    setShowGrid(false);
    setWordWrap(false);
    setTabKeyNavigation(false);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(tableRowHeight);
    verticalHeader()->setDefaultSectionSize(tableRowHeight);
    horizontalHeader()->setHighlightSections(false);

    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    connect(this, &QTableWidget::itemSelectionChanged, this, [this] {
        if (!selectedItems().empty()) {
            emit rowChosen(tableRowAt(selectedItems().front()->row()));
        }
    });
    connect(this, &QTableWidget::cellDoubleClicked, this,
            [this](int row) { emit rowOpened(tableRowAt(row)); });
}

void TableView::setTable(DataTable table) {
    const QSignalBlocker quiet(this);
    table_ = std::move(table);
    const bool sorting = isSortingEnabled();
    setSortingEnabled(false);
    clear();
    setColumnCount(static_cast<int>(table_.columns.size()));
    setRowCount(static_cast<int>(table_.rows.size()));
    for (int column = 0; column < columnCount(); ++column) {
        for (int row = 0; row < rowCount(); ++row) {
            setItem(row, column, new EntryItem(table_.rows[row][column], row, digits_));
        }
        auto* heading = new QTableWidgetItem(QString::fromStdString(table_.columns[column]));
        heading->setTextAlignment(rowCount() > 0 ? Qt::Alignment(item(0, column)->textAlignment())
                                                 : Qt::AlignCenter);
        setHorizontalHeaderItem(column, heading);
    }
    // Before sorting is back on, which would reserve room for an arrow in every heading.
    resizeColumnsToContents();
    leastWidths_.clear();
    for (int column = 0; column < columnCount(); ++column) {
        leastWidths_.push_back(columnWidth(column));
    }
    spreadColumns();
    setSortingEnabled(sorting);
}

void TableView::spreadColumns() {
    const int spare =
        std::max(0, viewport()->width() - std::accumulate(leastWidths_.begin(), leastWidths_.end(), 0));
    const int count = static_cast<int>(leastWidths_.size());
    for (int column = 0; column < count; ++column) {
        setColumnWidth(column, leastWidths_[column] + (spare + column) / count);
    }
}

void TableView::resizeEvent(QResizeEvent* event) {
    spreadColumns();
    QTableWidget::resizeEvent(event);
}

void TableView::revealRow(int tableRow) {
    const QSignalBlocker quiet(this);
    for (int row = 0; row < rowCount(); ++row) {
        if (tableRowAt(row) == tableRow) {
            selectRow(row);
        }
    }
}

int TableView::tableRowAt(int shownRow) const {
    return item(shownRow, 0)->data(Qt::UserRole).toInt();
}

Drawing TableView::drawing() const {
    return [columns = drawnColumns(*this)](QPainter& painter, const QRectF& area, const QPalette& palette) {
        const PlotColors colors(palette);
        QPointF corner = area.topLeft() + QPointF(tablePadding, tablePadding);
        for (const DrawnColumn& column : columns) {
            for (int row = 0; row < column.texts.size(); ++row) {
                const QRectF cell(corner + QPointF(0, row * tableRowHeight),
                                  QSizeF(column.width, tableRowHeight));
                painter.setPen(row == 0 ? colors.muted : colors.grid);
                painter.drawLine(cell.bottomLeft(), cell.bottomRight());
                painter.setPen(colors.text);
                painter.setFont(plotFont(12, row == 0));
                painter.drawText(cell.adjusted(tablePadding, 0, -tablePadding, 0),
                                 column.alignment | Qt::TextDontClip, column.texts[row]);
            }
            corner.rx() += column.width;
        }
    };
}

QSize TableView::drawingSize() const {
    double width = 2 * tablePadding;
    for (const DrawnColumn& column : drawnColumns(*this)) {
        width += column.width;
    }
    return {qRound(width), (rowCount() + 1) * tableRowHeight + 2 * tablePadding};
}

void TableView::askToExport() {
    askToSave(this, objectName(), QStringList("CSV table (*.csv)") + drawingFilters(),
              [this](const QString& file) {
                  if (file.endsWith(".csv", Qt::CaseInsensitive)) {
                      DataTable plain = table_;
                      for (std::string& heading : plain.columns) {
                          std::replace(heading.begin(), heading.end(), '\n', ' ');
                      }
                      writeFileAtomically(file.toStdString(), formatCsv(plain));
                  } else {
                      exportDrawing(drawing(), drawingSize(), palette(), file);
                  }
              });
}

void TableView::contextMenuEvent(QContextMenuEvent* event) {
    QMenu menu(this);
    menu.addAction("Export table…", this, &TableView::askToExport)->setEnabled(rowCount() > 0);
    menu.exec(event->globalPos());
}

} // namespace selvage

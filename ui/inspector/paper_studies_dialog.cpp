#include "ui/inspector/paper_studies_dialog.h"

#include "ui/document/task.h"
#include "ui/inspector/paper_charts.h"
#include "ui/inspector/task_status.h"
#include "ui/plot/line_plot.h"
#include "ui/plot/table_view.h"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QTabWidget>

#include <map>

namespace selvage {

class PaperStudiesDialog::Pages {
public:
    explicit Pages(std::filesystem::path tunnel) : tunnelStudy(std::move(tunnel)) {}

    void open(const PaperStudyInfo& info) {
        task.cancel();
        summary->setText(
            QString("%1 On the command line: selvage reproduce %2").arg(info.summary, info.name));
        plot->setObjectName(info.name);
        table->setObjectName(info.name);
        show(info.study);
        if (results.contains(info.study)) {
            return;
        }
        task.start([this, study = info.study, file = tunnelStudy](const Task::Run& run) {
            const PaperOptions options{
                .loadTunnel = [&](const Progress& loading) { return loadStudyWithModel(file, loading); }};
            run.deliver([this, study, result = runPaperStudy(study, options, run.progress())] {
                results[study] = result;
                show(study);
            });
        });
    }

    void show(PaperStudy study) {
        const auto found = results.find(study);
        const bool done = found != results.end();
        plot->setCharts(done ? paperCharts(study, found->second) : std::vector<Chart>());
        table->setTable(done ? found->second : DataTable());
        status->setNotes(table->table().warnings);
        exportPlot->setEnabled(done);
        exportTable->setEnabled(done);
    }

    std::filesystem::path tunnelStudy;
    std::map<PaperStudy, DataTable> results;
    Task task;
    QLabel* summary = proseLabel();
    LinePlot* plot = new LinePlot;
    TableView* table = new TableView(7);
    TaskStatus* status = new TaskStatus(task);
    QPushButton* exportPlot = new QPushButton("Export plot…");
    QPushButton* exportTable = new QPushButton("Export table…");
};

PaperStudiesDialog::PaperStudiesDialog(std::filesystem::path tunnelStudy, QWidget* parent)
    : QDialog(parent), pages_(std::make_unique<Pages>(std::move(tunnelStudy))) {
    setWindowTitle("The paper's studies");
    resize(1160, 680);
    auto* list = new QListWidget;
    list->setFixedWidth(190);
    list->setObjectName("paperStudies");
    for (const PaperStudyInfo& info : paperStudies()) {
        (new QListWidgetItem(info.title, list))->setSizeHint({0, 30});
    }
    QLabel* source =
        proseLabel("Marussig, Zechner, Beer and Fries, “Stable Isogeometric Analysis of Trimmed Geometries”");
    source->setFixedWidth(list->width());
    auto* tabs = new QTabWidget;
    tabs->addTab(pages_->plot, "Plot");
    tabs->addTab(pages_->table, "Table");
    auto* close = new QPushButton("Close");

    auto* buttons = new QHBoxLayout;
    for (QPushButton* button : {pages_->exportPlot, pages_->exportTable, close}) {
        button->setAutoDefault(false);
        buttons->addWidget(button);
    }
    buttons->insertStretch(2);
    auto* left = new QVBoxLayout;
    left->addWidget(list, 1);
    left->addWidget(source);
    auto* right = new QVBoxLayout;
    right->addWidget(pages_->summary);
    right->addWidget(tabs, 1);
    right->addWidget(pages_->status);
    right->addLayout(buttons);
    auto* layout = new QHBoxLayout(this);
    layout->setSpacing(12);
    layout->addLayout(left);
    layout->addLayout(right, 1);

    connect(list, &QListWidget::currentRowChanged, this, [this](int row) {
        if (row >= 0) {
            pages_->open(paperStudies()[row]);
        }
    });
    // A study that was cancelled runs again at a click.
    connect(list, &QListWidget::itemClicked, this, [this, list] {
        if (!pages_->task.isBusy() && pages_->plot->charts().empty()) {
            pages_->open(paperStudies()[list->currentRow()]);
        }
    });
    connect(pages_->exportPlot, &QPushButton::clicked, pages_->plot, &Figure::askToExport);
    connect(pages_->exportTable, &QPushButton::clicked, pages_->table, &TableView::askToExport);
    connect(close, &QPushButton::clicked, this, &QDialog::reject);
    connect(this, &QDialog::finished, &pages_->task, &Task::cancel);
    list->setCurrentRow(0);
}

PaperStudiesDialog::~PaperStudiesDialog() = default;

} // namespace selvage

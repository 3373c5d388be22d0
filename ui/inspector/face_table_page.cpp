#include "ui/inspector/face_table_page.h"

#include "core/basis/basis_quality.h"
#include "core/parallel.h"
#include "ui/inspector/task_status.h"
#include "ui/plot/plot_marks.h"
#include "ui/plot/table_view.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QPushButton>

#include <algorithm>
#include <array>

namespace selvage {
namespace {

struct FaceMeasure {
    const char* heading;
    const char* title;
    const char* meaning;
    bool logarithmic = false;
    bool leastIsWorst = false;
};

/// The table's columns between the face's number and its treatment.
constexpr std::array<FaceMeasure, 8> faceMeasures{{
    {"κ with\nextension", "Condition number with extension",
     "The 1-norm condition number of interpolation on the face, with extension.", true},
    {"κ\nwithout", "Condition number without extension",
     "The same with conventional B-splines whose anchors are shifted inside.", true},
    {"Least\nshare", "Smallest support share",
     "The least share of a function's support that is inside the face.", true, true},
    {"Largest\nweight", "Largest weight", "The largest magnitude of an extrapolation weight."},
    {"Distance\n(spans)", "Extrapolation distance",
     "How far a degenerate function's anchor lies outside its donor span, at most, in spans."},
    {"Stable", "Stable functions", "Functions whose anchor is inside the face."},
    {"Degenerate", "Degenerate functions",
     "Functions with part of their support inside, but not their anchor."},
    {"Exterior", "Exterior functions", "Functions with none of their support inside."},
}};

DataTable qualityTable(const Model& model, const Discretization& discretization, const Progress& progress) {
    DataTable table{{"Face"}};
    for (const FaceMeasure& measure : faceMeasures) {
        table.columns.emplace_back(measure.heading);
    }
    table.columns.emplace_back("Treatment");
    table.rows.resize(model.faces.size());
    parallelFor(static_cast<int>(table.rows.size()), progress, "Measuring the faces", [&](int face) {
        const BasisQuality quality = assessBasis(model.faces[face], discretization.faces[face]);
        table.rows[face] =
            tableRow(face + 1, quality.extendedCondition, quality.conventionalCondition,
                     quality.smallestShare, quality.largestWeight, quality.largestDistance, quality.stable,
                     quality.degenerate, quality.exterior, nameOf(quality.treatment));
    });
    return table;
}

} // namespace

FaceTablePage::FaceTablePage(QWidget* parent)
    : QWidget(parent), table_(new TableView(3)), measure_(new QComboBox),
      coloring_(new QCheckBox("Colour the model")), meaning_(proseLabel()) {
    table_->setObjectName("faces");
    table_->setSortingEnabled(true);
    measure_->setObjectName("measure");
    for (const FaceMeasure& measure : faceMeasures) {
        measure_->addItem(measure.title);
    }
    coloring_->setObjectName("coloring");
    auto* worst = new QPushButton("Go to the worst face");
    worst->setObjectName("worst");
    auto* save = new QPushButton("Export…");

    auto* upper = new QHBoxLayout;
    upper->addWidget(measure_, 1);
    upper->addWidget(coloring_);
    auto* lower = new QHBoxLayout;
    lower->addWidget(worst);
    lower->addStretch();
    lower->addWidget(save);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 6, 0, 0);
    layout->addLayout(upper);
    layout->addWidget(meaning_);
    layout->addWidget(table_, 1);
    layout->addWidget(new TaskStatus(task_));
    layout->addLayout(lower);

    connect(table_, &TableView::rowChosen, this, &FaceTablePage::faceChosen);
    connect(table_, &TableView::rowOpened, this, &FaceTablePage::faceOpened);
    connect(measure_, &QComboBox::currentIndexChanged, this, &FaceTablePage::showMeasure);
    connect(coloring_, &QCheckBox::toggled, this, &FaceTablePage::showMeasure);
    connect(save, &QPushButton::clicked, table_, &TableView::askToExport);
    connect(worst, &QPushButton::clicked, this, [this] { emit faceOpened(worstFace()); });
    const auto enable = [=](bool filled) {
        worst->setEnabled(filled);
        save->setEnabled(filled);
    };
    enable(false);
    connect(this, &FaceTablePage::filledChanged, enable);
    showMeasure();
}

void FaceTablePage::setBasis(std::shared_ptr<const Model> model,
                             std::shared_ptr<const Discretization> discretization) {
    task_.cancel();
    model_ = std::move(model);
    discretization_ = std::move(discretization);
    fill({});
    if (isVisible() || (coloring_->isChecked() && parentWidget()->isVisible())) {
        measureFaces();
    }
}

void FaceTablePage::setFace(int face) {
    face_ = face;
    table_->revealRow(face);
}

void FaceTablePage::showEvent(QShowEvent* /*event*/) {
    if (table_->rowCount() == 0 && !task_.isBusy()) {
        measureFaces();
    }
}

void FaceTablePage::measureFaces() {
    if (!discretization_) {
        return;
    }
    task_.start([this, model = model_, discretization = discretization_](const Task::Run& run) {
        run.deliver([this, table = qualityTable(*model, *discretization, run.progress())] { fill(table); });
    });
}

void FaceTablePage::fill(DataTable table) {
    if (table.columns.empty()) {
        table.columns = table_->table().columns;
    }
    table_->setTable(std::move(table));
    for (int column = 1; column + 1 < table_->columnCount(); ++column) {
        table_->horizontalHeaderItem(column)->setToolTip(faceMeasures.at(column - 1).meaning);
    }
    table_->revealRow(face_);
    emit filledChanged(table_->rowCount() > 0);
    showMeasure();
}

std::vector<double> FaceTablePage::chosenValues() const {
    return table_->table().numbers(faceMeasures.at(measure_->currentIndex()).heading);
}

int FaceTablePage::worstFace() const {
    const std::vector<double> values = chosenValues();
    const bool least = faceMeasures.at(measure_->currentIndex()).leastIsWorst;
    return static_cast<int>((least ? std::min_element(values.begin(), values.end())
                                   : std::max_element(values.begin(), values.end())) -
                            values.begin());
}

void FaceTablePage::showMeasure() {
    const FaceMeasure& measure = faceMeasures.at(measure_->currentIndex());
    const std::vector<double> values = chosenValues();
    QString text = measure.meaning;
    if (!values.empty()) {
        text += QString(" The %1 is %2, on face %3.")
                    .arg(measure.leastIsWorst ? "least" : "largest", plotNumber(values[worstFace()], 3))
                    .arg(worstFace() + 1);
    }
    meaning_->setText(text);
    const bool color = coloring_->isChecked() && !values.empty();
    if (std::exchange(colored_, color) || color) {
        emit faceColoringChanged(color ? FaceColoring{measure.title, values, measure.logarithmic}
                                       : FaceColoring{});
    }
}

} // namespace selvage

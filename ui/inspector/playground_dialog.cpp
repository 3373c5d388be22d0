#include "ui/inspector/playground_dialog.h"

#include "ui/inspector/basis_controls.h"
#include "ui/inspector/task_status.h"
#include "ui/inspector/trim_playground.h"
#include "ui/plot/figure.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QPushButton>
#include <QTabWidget>

#include <cmath>

namespace selvage {
namespace {

QComboBox* spansBox() {
    auto* box = new QComboBox;
    box->setObjectName("spans");
    for (int spans = fewestPlaygroundSpans; spans <= paperSpans; spans += 4) {
        box->addItem(QString("%1 spans").arg(spans), spans);
    }
    return box;
}

QDoubleSpinBox* trimBox() {
    auto* box = new QDoubleSpinBox;
    box->setObjectName("trim");
    box->setPrefix("Trim ");
    box->setDecimals(6);
    box->setRange(playgroundTrims.from, playgroundTrims.to);
    box->setSingleStep(0.01);
    box->setValue(0.53);
    box->setButtonSymbols(QAbstractSpinBox::NoButtons);
    box->setKeyboardTracking(false);
    return box;
}

/// A little beyond the knot that is nearest to a trim, where a conventional basis is at its worst.
double justPastKnot(double trim, int spans) {
    constexpr double sliver = 1e-5;
    const double length = 2.0 / spans;
    const double knot = std::clamp(std::round((trim + 1) / length), spans / 2.0, spans - 1.0);
    return knot * length - 1 + sliver;
}

} // namespace

PlaygroundDialog::PlaygroundDialog(QWidget* parent) : QDialog(parent) {
    setWindowTitle("Trimming playground");
    resize(1160, 690);
    QComboBox* degree = degreeBox();
    QComboBox* spans = spansBox();
    QDoubleSpinBox* trim = trimBox();
    auto* sliver = new QPushButton("Just past a knot");
    sliver->setObjectName("sliver");
    sliver->setToolTip("Leaves a sliver of the nearest span, finer than a mouse can");
    auto* shape = new QComboBox;
    shape->setObjectName("shape");
    shape->addItems({"Corner, as in the paper", "Diagonal", "Arc"});
    auto* save = new QPushButton("Export…");
    auto* close = new QPushButton("Close");
    auto* tabs = new QTabWidget;
    for (const int dimensions : {1, 2}) {
        auto* page = new TrimPlayground(dimensions);
        tabs->addTab(page, dimensions == 1 ? "On a line" : "On a square");
        connect(page, &TrimPlayground::trimDragged, trim, &QDoubleSpinBox::setValue);
    }

    auto* controls = new QHBoxLayout;
    for (QWidget* control :
         std::initializer_list<QWidget*>{degree, spans, trim, sliver, shape, save, close}) {
        controls->addWidget(control);
    }
    controls->insertStretch(5);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(
        proseLabel("Drag the trim in any picture. Both schemes interpolate the paper's test function: "
                   "the conventional one keeps every sliver of a function, and the extended one folds "
                   "slivers into their neighbours."));
    layout->addWidget(tabs, 1);
    layout->addLayout(controls);

    const auto page = [tabs] { return static_cast<TrimPlayground*>(tabs->currentWidget()); };
    const auto refresh = [=] {
        shape->setVisible(tabs->currentIndex() == 1);
        page()->setProblem({degree->currentIndex() + 1, spans->currentData().toInt(),
                            static_cast<TrimShape>(shape->currentIndex()), trim->value()});
    };
    connect(degree, &QComboBox::currentIndexChanged, this, refresh);
    connect(spans, &QComboBox::currentIndexChanged, this, refresh);
    connect(trim, &QDoubleSpinBox::valueChanged, this, refresh);
    connect(shape, &QComboBox::currentIndexChanged, this, refresh);
    connect(tabs, &QTabWidget::currentChanged, this, refresh);
    connect(sliver, &QPushButton::clicked, this,
            [=] { trim->setValue(justPastKnot(trim->value(), spans->currentData().toInt())); });
    connect(save, &QPushButton::clicked, this, [=, this] {
        askToSave(this, "playground", drawingFilters(), [&](const QString& file) {
            exportDrawing(page()->drawing(), page()->size(), palette(), file);
        });
    });
    connect(close, &QPushButton::clicked, this, &QDialog::reject);
    for (QPushButton* button : {sliver, save, close}) {
        button->setAutoDefault(false);
    }
    refresh();
}

} // namespace selvage

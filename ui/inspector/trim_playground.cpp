#include "ui/inspector/trim_playground.h"

#include "core/basis/interpolation.h"
#include "core/verify/paper/interpolation_study.h"
#include "ui/inspector/basis_chart.h"
#include "ui/inspector/height_plots.h"
#include "ui/inspector/paper_charts.h"
#include "ui/inspector/parameter_view.h"
#include "ui/plot/line_plot.h"

#include <QBoxLayout>
#include <QPainter>

namespace selvage {
namespace {

/// From left to right.
constexpr std::array shownSchemes{Stabilization::None, Stabilization::Paper};

/// A sweep has the extended basis first.
int sweepIndexOf(Stabilization scheme) {
    return scheme == Stabilization::None ? 1 : 0;
}

QString schemeTitle(Stabilization scheme, std::size_t unknowns) {
    return QString(scheme == Stabilization::None ? "Conventional" : "Extended") +
           QString(": %1 unknowns").arg(unknowns);
}

/// The stable function that extension changes most inside the face.
std::optional<int> mostExtended(const InspectedFace& face) {
    const FaceBasis& basis = *face.basis;
    std::vector<double> gains(basis.functions.size());
    for (const BasisFunction& function : basis.functions) {
        for (const ExtensionWeight& entry : function.weights) {
            gains[entry.function] += function.unknown < 0 ? std::abs(entry.weight) * function.insideShare : 0;
        }
    }
    const auto most = std::max_element(gains.begin(), gains.end());
    return *most > 0 ? static_cast<int>(most - gains.begin()) : face.nearestFunction(face.domain.center());
}

} // namespace

TrimPlayground::TrimPlayground(int dimensions, QWidget* parent) : QWidget(parent), sweepPlot_(new LinePlot) {
    auto* upper = new QHBoxLayout;
    upper->setSpacing(0);
    if (dimensions == 1) {
        functions_ = new LinePlot;
        functions_->setObjectName("functions");
        functions_->setCursor(Qt::SizeHorCursor);
        upper->addWidget(functions_);
        connect(functions_, &LinePlot::dragged, this, &TrimPlayground::trimDragged);
    } else {
        makeSquareViews(*upper);
    }
    sweepPlot_->setObjectName("sweep");
    sweepPlot_->setCursor(Qt::SizeHorCursor);
    connect(sweepPlot_, &LinePlot::dragged, this, &TrimPlayground::trimDragged);
    connect(&task_, &Task::failed, sweepPlot_,
            [this](const QString& message) { sweepPlot_->setChart({message}); });
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(upper, 4);
    layout->addWidget(sweepPlot_, 3);
    for (Figure* figure : findChildren<Figure*>()) {
        figure->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    }
}

void TrimPlayground::makeSquareViews(QBoxLayout& row) {
    for (std::size_t s = 0; s < shownSchemes.size(); ++s) {
        ParameterView* view = squares_[s] = new ParameterView;
        view->setObjectName(schemeName(shownSchemes[s]));
        view->setDragsTrim(true);
        view->setLayers(
            {.spanTypes = false, .cells = false, .collocation = shownSchemes[s] == Stabilization::None});
        row.addWidget(view, 3);
        connect(view, &ParameterView::dragged, this,
                [this](const Vec2& uv) { emit trimDragged(trimThrough(problem_.shape, uv)); });
        connect(view, &ParameterView::functionPicked, this, [this, view](std::optional<int> function) {
            picked_ =
                function ? std::optional(view->face()->basis->functions[*function].anchor) : std::nullopt;
            showFunction();
        });
    }
    heights_ = new HeightPlots;
    row.addWidget(heights_, 4);
}

void TrimPlayground::setProblem(const SquareProblem& problem) {
    const bool sameSweep = problem.degree == problem_.degree && problem.spans == problem_.spans &&
                           problem.shape == problem_.shape;
    problem_ = problem;
    if (!sameSweep) {
        startSweep();
    }
    try {
        if (functions_ != nullptr) {
            showInterval();
        } else {
            showSquare();
        }
        showSweep();
    } catch (const SolveError& error) {
        sweepPlot_->setChart({QString::fromUtf8(error.what())});
    }
}

void TrimPlayground::startSweep() {
    sweep_ = {};
    task_.start([this, problem = problem_, square = functions_ == nullptr](const Task::Run& run) {
        const Progress& progress = run.progress();
        const PaperOptions options{sweptTrims(playgroundTrims, problem.spans, square ? 8 : 40),
                                   problem.degree};
        run.deliver([this, table = square ? squareStudy(options, progress, problem.spans, problem.shape)
                                          : intervalStudy(options, progress, problem.spans)] {
            sweep_ = table;
            showSweep();
        });
    });
}

void TrimPlayground::showInterval() {
    std::vector<Chart> charts;

    for (const Stabilization scheme : shownSchemes) {
        const UnivariateBasis basis(trimmedInterval(problem_.degree, problem_.spans, problem_.trim), scheme);
        present_[sweepIndexOf(scheme)] = {basis.conditionNumber(), basis.interpolationError(intervalTarget)};
        charts.push_back(basisChart(basis, schemeTitle(scheme, basis.kept().size())));
    }
    functions_->setCharts(std::move(charts));
}

void TrimPlayground::showSquare() {
    for (std::size_t s = 0; s < shownSchemes.size(); ++s) {
        SquareProblem problem = problem_;
        problem.stabilization = shownSchemes[s];
        const auto solved = std::make_shared<const SquareInterpolation>(problem);
        present_[sweepIndexOf(shownSchemes[s])] = {conditionNumber(solved->basis()), solved->error()};
        squares_[s]->setFace(
            std::make_shared<InspectedFace>(std::shared_ptr<const Face>(solved, &solved->face()),
                                            std::shared_ptr<const FaceBasis>(solved, &solved->basis())));
        squares_[s]->setTitle(schemeTitle(shownSchemes[s], solved->basis().points.size()));
    }
    showFunction();
}

void TrimPlayground::showFunction() {
    const InspectedFace& face = *squares_[1]->face();
    const int function = (picked_ ? face.nearestFunction(*picked_) : mostExtended(face)).value();
    // Both schemes have the same B-splines, in the same order.
    for (ParameterView* view : squares_) {
        view->select(function);
    }
    heights_->setFunction(face, function);
}

void TrimPlayground::showSweep() {
    std::vector<Chart> charts = trimSweepCharts(sweep_);
    for (std::size_t c = 0; c < charts.size(); ++c) {
        Chart& chart = charts[c];
        chart.x.minimum = playgroundTrims.from;
        chart.x.maximum = playgroundTrims.to;
        chart.guides.push_back({Qt::Vertical, problem_.trim});
        chart.title += QString(": %1 conventional, %2 extended")
                           .arg(plotNumber(present_[1][c], 3), plotNumber(present_[0][c], 3));
        for (const int scheme : {1, 0}) {
            chart.series.push_back({"",
                                    {{problem_.trim, present_[scheme][c]}},
                                    scheme == 0 ? SeriesMarker::Circle : SeriesMarker::Diamond,
                                    SeriesLine::None,
                                    scheme});
        }
    }
    sweepPlot_->setCharts(std::move(charts));
}

Drawing TrimPlayground::drawing() const {
    return [this](QPainter& painter, const QRectF& area, const QPalette& palette) {
        for (const Figure* figure : findChildren<Figure*>()) {
            const QRectF part = QRectF(figure->geometry()).translated(area.topLeft());
            painter.save();
            painter.setClipRect(part);
            painter.fillRect(part, PlotColors(palette).background);
            figure->draw(painter, part, palette);
            painter.restore();
        }
    };
}

} // namespace selvage

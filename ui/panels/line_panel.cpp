#include "ui/panels/line_panel.h"

#include "ui/panels/result_forms.h"
#include "ui/plot/line_plot.h"
#include "ui/scene/wording.h"

#include <QBoxLayout>
#include <QClipboard>
#include <QGuiApplication>

namespace selvage {
namespace {

constexpr int lineSamples = 201;
/// With more load cases or stages than this, those that are not on show are drawn alike.
constexpr int mostNamedSeries = 6;

} // namespace

LinePanel::LinePanel(Workspace& workspace)
    : workspace_(workspace), form_(new Form([this] { return result_->solution->study.units; })),
      plot_(new LinePlot) {
    plot_->setObjectName("line");
    for (int end = 0; end < 2; ++end) {
        const auto millimeters = [this] { return millimetersPerLength(result_->solution->study.units); };
        form_->addTriple(end == 0 ? "From A" : "To B", Dimension::Length,
                         {[this, end, millimeters] { return Vec3(line_[end] / millimeters()); },
                          [this, end, millimeters](const Vec3& point) {
                              workspace_.changeView(
                                  [&](ViewState& view) { view.line.at(end) = millimeters() * point; });
                          }});
    }
    form_->addButton("Copy the values", [this] { copyValues(); });
    form_->addButton("Close", [this] { workspace_.changeView([](ViewState& view) { view.line.clear(); }); });
    form_->addNote([this] {
        return values_.empty() ? "Working…"
               : std::ranges::all_of(values_[workspace_.results().variant()],
                                     [](const auto& value) { return value.has_value(); })
                   ? ""
                   : "Gaps are where the line leaves the material.";
    });
    form_->setFixedWidth(256);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(plot_, 1);
    row->addWidget(form_);
    hide();
    connect(&workspace, &Workspace::changed, this, &LinePanel::refresh);
    connect(&task_, &Task::failed, &workspace, &Workspace::setError);
}

void LinePanel::refresh() {
    const ViewState& view = workspace_.view();
    const bool shown = view.mode == Mode::Result && view.line.size() == 2;
    setEnabled(shown);
    setVisible(shown);
    if (!shown) {
        return;
    }
    if (view.line != line_ || workspace_.results().whole() != result_) {
        line_ = view.line;
        result_ = workspace_.results().whole();
        sample();
    }
    plot();
}

void LinePanel::sample() {
    values_.clear();
    task_.start([this, line = line_, result = result_](const Task::Run& run) {
        std::vector<Vec3> points;
        points.reserve(lineSamples);
        for (int i = 0; i < lineSamples; ++i) {
            points.emplace_back((line[0] + (line[1] - line[0]) * i / (lineSamples - 1)) /
                                millimetersPerLength(result->solution->study.units));
        }
        std::vector<std::vector<std::optional<FieldValue>>> values;
        for (const auto& member : result->variants.empty() ? std::vector{result} : result->variants) {
            values.push_back(member->evaluator.at(points, run.progress()));
        }
        run.deliver([this, values] {
            values_ = values;
            refresh();
        });
    });
}

void LinePanel::plot() {
    const Study& study = result_->solution->study;
    // A trough is drawn as it lies, with the settlement downwards.
    FieldChoice choice = workspace_.view().choice();
    choice.settlement = false;
    const double length = (line_[1] - line_[0]).norm() / millimetersPerLength(study.units);
    const int count = static_cast<int>(values_.size());
    std::vector<ChartSeries> all;
    for (int variant = 0; variant < count; ++variant) {
        const bool onShow = variant == workspace_.results().variant();
        const bool named = onShow || count <= mostNamedSeries;
        const Solution& solution =
            *(result_->variants.empty() ? result_ : result_->variants[variant])->solution;
        ChartSeries& series = all.emplace_back(ChartSeries{.width = onShow ? 2.2 : 1.2});
        series.name = result_->variants.empty() ? QString() : variantTitle(workspace_.solvedStudy(), variant);
        series.color = count <= mostNamedSeries ? variant : named ? 0 : mutedColor;
        series.inLegend = named;
        for (int i = 0; i < lineSamples; ++i) {
            const std::optional<FieldValue>& value = values_[variant][i];
            series.points.emplace_back(length * i / (lineSamples - 1),
                                       value ? choice.sign() * valueIn(solution, choice.field, *value)
                                             : qQNaN());
        }
    }
    const auto axis = [](const QString& name, const QString& unit) {
        return ChartAxis{unit.isEmpty() ? name : name + " (" + unit + ")"};
    };
    const QString unit = scaleToShownUnit(all, dimensionOf(choice.field), study.units);
    plot_->setChart({.x = axis("Distance from A", unitLabel(Dimension::Length, study.units)),
                     .y = axis(choice.label(), unit),
                     .series = all});
    form_->refresh();
}

void LinePanel::copyValues() const {
    const Chart& chart = plot_->charts().front();
    QString text = chart.x.label;
    for (const ChartSeries& series : chart.series) {
        text += "\t" + chart.y.label + (series.name.isEmpty() ? "" : ", " + series.name.simplified());
    }
    for (int i = 0; i < lineSamples && !chart.series.empty(); ++i) {
        text += "\n" + numberText(chart.series.front().points[i].x(), 7);
        for (const ChartSeries& series : chart.series) {
            text += "\t" + (std::isnan(series.points[i].y()) ? "" : numberText(series.points[i].y(), 7));
        }
    }
    text += "\n";
    QGuiApplication::clipboard()->setText(text);
}

} // namespace selvage

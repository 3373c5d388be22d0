#include "ui/inspector/paper_charts.h"

#include "core/verify/paper/weights_study.h"
#include "io/cad_import.h"
#include "io/study_file.h"
#include "ui/inspector/basis_chart.h"
#include "ui/plot/plot_marks.h"
#include "ui/scene/wording.h"

#include <array>

namespace selvage {
namespace {

/// A column, as an axis.
struct PlottedColumn {
    const char* column;
    ChartAxis axis;
};

const PlottedColumn conditionColumn{"condition", {"Condition number", true}};
const PlottedColumn errorColumn{"error", {"Relative L2 error", true}};
const PlottedColumn unknownsColumn{"unknowns", {"Unknowns", true}};
const PlottedColumn trimColumn{"trim", {"Trim"}};

std::vector<QPointF> pointsOf(const DataTable& table, std::string_view x, std::string_view y) {
    std::vector<QPointF> points;
    points.reserve(table.rows.size());
    for (const TableRow& row : table.rows) {
        points.emplace_back(table.number(row, x), table.number(row, y));
    }
    return points;
}

/// Replaces a legend of every pair, named "style, colour", by one of the colours and one of the styles.
void nameColorsAndStylesApart(Chart& chart, std::size_t colors) {
    std::vector<ChartSeries> key;
    for (std::size_t s = 0; s < chart.series.size(); ++s) {
        ChartSeries& series = chart.series[s];
        series.inLegend = false;
        if (s < colors) {
            key.insert(key.begin() + s, {.name = series.name.section(", ", 1), .color = series.color});
        }
        if (s % colors == 0) {
            key.push_back({series.name.section(", ", 0, 0), {}, series.marker, series.line, mutedColor});
        }
    }
    chart.series.insert(chart.series.end(), key.begin(), key.end());
}

/// A colour for each degree, and a style for each value of the column `variants`: solid, dashed or only
/// marked.
Chart chartByDegree(const QString& title, const DataTable& table, const PlottedColumn& x,
                    const PlottedColumn& y, const char* variants, bool marked = false) {
    constexpr std::array markers{SeriesMarker::Circle, SeriesMarker::Diamond, SeriesMarker::Triangle};
    constexpr std::array lines{SeriesLine::Solid, SeriesLine::Dashed, SeriesLine::None};
    Chart chart{title, x.axis, y.axis};
    const std::vector<TableEntry> kinds = table.distinct(variants);
    const std::vector<TableEntry> degrees = table.distinct("degree");
    for (std::size_t k = 0; k < kinds.size(); ++k) {
        for (std::size_t d = 0; d < degrees.size(); ++d) {
            const DataTable rows = table.where(variants, kinds[k]).where("degree", degrees[d]);
            QStringList name;
            if (kinds.size() > 1) {
                name << QString::fromStdString(std::get<std::string>(kinds[k]));
            }
            if (degrees.size() > 1 || name.empty()) {
                name << "p = " + plotNumber(std::get<double>(degrees[d]));
            }
            // A few points would not make a readable line.
            const bool sparse = marked || rows.rows.size() < 12;
            chart.series.push_back({name.join(", "), pointsOf(rows, x.column, y.column),
                                    sparse ? markers.at(k) : SeriesMarker::None, lines.at(k),
                                    static_cast<int>(degrees.size() > 1 ? d : k)});
        }
    }
    if (kinds.size() > 1 && degrees.size() > 1) {
        nameColorsAndStylesApart(chart, degrees.size());
    }
    return chart;
}

std::vector<Chart> weightCharts(const DataTable& table) {
    QStringList weights;
    for (const double weight : table.where("route", "blossom").numbers("weight")) {
        weights << plotNumber(weight);
    }
    return {basisChart({appendixBasis(), Stabilization::None}, "Conventional B-splines"),
            basisChart({appendixBasis(), Stabilization::Extended},
                       "Extended with the weights " + weights.join(", "))};
}

std::vector<Chart> interpolationCharts(const DataTable& table) {
    std::vector<Chart> charts = trimSweepCharts(table);
    const DataTable extended = table.where("scheme", schemeName(Stabilization::Extended));
    if (!extended.rows.empty() && extended.rows.size() < table.rows.size()) {
        charts.push_back(chartByDegree("Condition number, extended alone", extended, trimColumn,
                                       conditionColumn, "scheme"));
        charts.push_back(chartByDegree("Error against unknowns", table, {"unknowns", {"Unknowns"}},
                                       errorColumn, "scheme", true));
    }
    return charts;
}

std::vector<Chart> nonUniformCharts(const DataTable& table) {
    const PlottedColumn knot{"knot", {"Variable knot"}};
    const DataTable fixed = table.where("variant", "fixed");
    const DataTable adaptive = table.where("variant", "adaptive");
    return {chartByDegree("Trim 0.51: the trimmed span varies", fixed.where("trim", 0.51), knot,
                          conditionColumn, "variant"),
            chartByDegree("Trim 0.8: the donor span varies", fixed.where("trim", 0.8), knot, conditionColumn,
                          "variant"),
            chartByDegree("Trim 0.8, with the next span halved when it is long", adaptive, knot,
                          conditionColumn, "variant"),
            chartByDegree("Trim 0.8: the error hardly notices", table.where("trim", 0.8), knot, errorColumn,
                          "variant")};
}

/// Each quantity for each physics.
std::vector<Chart> cubeCharts(const DataTable& table, const PlottedColumn& x,
                              const std::array<PlottedColumn, 2>& ys, const char* variants) {
    std::vector<Chart> charts;
    for (const PlottedColumn& y : ys) {
        for (const TableEntry& physics : table.distinct("physics")) {
            const QString title = physics == TableEntry("potential") ? "Laplace" : "Elasticity";
            charts.push_back(chartByDegree(title, table.where("physics", physics), x, y, variants, true));
        }
    }
    return charts;
}

std::vector<Chart> tunnelCharts(const DataTable& table) {
    const QString suffix = "_displacement";
    Chart probes{"Displacement at the probes", unknownsColumn.axis, {"Displacement (m)", false, 0.0}};
    for (const std::string& column : table.columns) {
        if (const QString name = QString::fromStdString(column); name.endsWith(suffix)) {
            probes.series.push_back({capitalized(name.chopped(suffix.size())),
                                     pointsOf(table, "unknowns", column), SeriesMarker::Circle});
        }
    }
    return {probes,
            {"Refinement",
             unknownsColumn.axis,
             {"Estimated error", true},
             {{"", pointsOf(table, "unknowns", "estimated_error"), SeriesMarker::Circle}}}};
}

} // namespace

std::vector<Chart> trimSweepCharts(const DataTable& table) {
    return {chartByDegree("Condition number", table, trimColumn, conditionColumn, "scheme"),
            chartByDegree("Interpolation error", table, trimColumn, errorColumn, "scheme")};
}

std::vector<Chart> paperCharts(PaperStudy study, const DataTable& table) {
    switch (study) {
    case PaperStudy::Weights:
        return weightCharts(table);
    case PaperStudy::Interpolation1d:
    case PaperStudy::Interpolation2d:
        return interpolationCharts(table);
    case PaperStudy::NonUniform:
        return nonUniformCharts(table);
    case PaperStudy::Cube:
        return cubeCharts(table, unknownsColumn,
                          {errorColumn, {"ratio", {"Error over the untrimmed cube's", true}}}, "model");
    case PaperStudy::SlidingTrim:
        return cubeCharts(table, {"gap", {"Distance from the knot to the trim", true}},
                          {conditionColumn, errorColumn}, "scheme");
    case PaperStudy::Tunnel:
        break;
    }
    return tunnelCharts(table);
}

StudyWithModel loadStudyWithModel(const std::filesystem::path& studyFile, const Progress& progress) {
    Study study = readStudy(studyFile);
    Model model = importModel(modelPath(study, studyFile), ImportOptions::of(study), progress);
    return {std::move(study), std::move(model)};
}

} // namespace selvage

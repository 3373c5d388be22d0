#include "app/gui/reproduce_command.h"

#include "app/console.h"
#include "core/study/units.h"
#include "io/atomic_file.h"
#include "io/json_output.h"
#include "io/table_file.h"
#include "ui/application.h"
#include "ui/inspector/paper_charts.h"
#include "ui/plot/line_plot.h"

#include <QGuiApplication>
#include <QLoggingCategory>

#include <array>
#include <clocale>

namespace selvage {
namespace {

void writePlot(const std::vector<Chart>& charts, const QString& file) {
    constexpr QSize chartSize(560, 380);
    // Qt is needed only for its fonts, which the offscreen platform has with no display.
    std::array<std::string, 3> words{"selvage", "-platform", "offscreen"};
    std::array arguments{words[0].data(), words[1].data(), words[2].data()};
    int count = static_cast<int>(arguments.size());
    std::optional<QGuiApplication> application;
    if (QGuiApplication::instance() == nullptr) {
        // Qt would complain of the folders that a desktop provides.
        QLoggingCategory::setFilterRules("default.warning=false");
        application.emplace(count, arguments.data());
        std::setlocale(LC_NUMERIC, "C");
    }
    const int rows = (static_cast<int>(charts.size()) + 1) / 2;
    exportDrawing(chartDrawing(charts), {2 * chartSize.width(), rows * chartSize.height()}, paperPalette(),
                  file);
}

} // namespace

int runReproduce(const Options& options) {
    const PaperStudyInfo& info = findPaperStudy(options.input);
    const QString plotFile = QString::fromStdString(options.plot.string());
    if (!options.plot.empty()) {
        requireDrawingFormat(plotFile);
        checkWritable(options.plot);
    }
    PaperOptions settings;
    settings.trims = options.trims;
    settings.degree = options.degree;
    settings.stabilization = options.stabilization;
    settings.accuracy = options.accuracy;
    if (options.size) {
        // Only the tunnel takes a size, and it is in metres.
        settings.size = parseQuantity(*options.size, Dimension::Length, UnitSystem::Meter);
    }
    settings.loadTunnel = [](const Progress& progress) {
        return loadStudyWithModel(exampleFile("tunnel"), progress);
    };
    const DataTable table = runPaperStudy(info.study, settings, terminalProgress());
    printWarnings(table.warnings);
    if (options.json) {
        printResult(formatJson(dataTableJson(info.name, table)));
    } else {
        printResult(formatCsv(table));
    }
    if (!options.plot.empty()) {
        writePlot(paperCharts(info.study, table), plotFile);
    }
    return 0;
}

} // namespace selvage

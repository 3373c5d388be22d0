#include "io/report.h"

#include "core/analysis/result_field.h"
#include "core/spelling.h"
#include "io/atomic_file.h"
#include "io/boundary_samples.h"
#include "io/report/convergence_svg.h"
#include "io/report/report_style.h"
#include "io/tables/input_tables.h"
#include "io/tables/result_tables.h"
#include "io/text/encoding.h"

#include <algorithm>
#include <ctime>

namespace selvage {
namespace {

constexpr int headlineDigits = 4;

std::string today() {
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    std::array<char, 16> text{};
    return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%d", localtime_r(&now, &local))};
}

std::string headline(const std::string& value, const std::string& label) {
    return "<div><b>" + htmlText(value) + "</b>" + htmlText(label) + "</div>\n";
}

std::string elasticHeadlines(const Solution& solution) {
    const Summary& summary = solution.summary;
    const UnitSystem units = solution.study.units;
    const bool regular = summary.peakIsSingular && summary.maxRegularVonMises;
    const std::string caveat = regular                  ? ", clear of singular edges"
                               : summary.peakIsSingular ? ", singular"
                                                        : "";
    const Peak& stress = regular ? *summary.maxRegularVonMises : summary.maxVonMises;
    std::string html =
        headline(formatQuantity(summary.maxDisplacement.value, Dimension::Length, units, headlineDigits),
                 "Largest displacement") +
        headline(formatQuantity(stress.value, Dimension::Pressure, units, headlineDigits),
                 "Largest von Mises stress" + caveat);
    if (const auto factor = leastSafetyFactor(solution)) {
        html += headline(formatNumber(*factor, 3), "Safety factor against yield" + caveat);
    }
    return html;
}

std::string potentialHeadlines(const Solution& solution) {
    const auto [lowest, highest] =
        std::ranges::minmax(sampleBoundary(solution).points, {},
                            [](const BoundarySample& sample) { return sample.value.potential; });
    const auto temperature = [&](const BoundarySample& sample) {
        return formatQuantity(sample.value.potential, Dimension::Temperature, solution.study.units,
                              headlineDigits);
    };
    return headline(temperature(highest), "Highest surface temperature") +
           headline(temperature(lowest), "Lowest surface temperature");
}

std::string notice(const std::string& text, const std::string& tone = "") {
    return "<p class=\"notice" + tone + "\">" + htmlText(text) + "</p>\n";
}

std::string reportOverview(const Solution& solution) {
    const Summary& summary = solution.summary;
    const double accuracy = solution.study.discretization.accuracy;
    const bool elastic = solution.study.physics == Physics::Elasticity;
    std::string html = "<div class=\"headlines\">\n" +
                       (elastic ? elasticHeadlines(solution) : potentialHeadlines(solution)) +
                       headline(formatEstimate(summary.estimatedError), "Estimated error") + "</div>\n";
    const bool unfinished = missedAccuracy(summary) || summary.outcome == Outcome::Refining;
    html += notice(verdictOf(summary, accuracy), unfinished                           ? " bad"
                                                 : summary.estimatedError <= accuracy ? " good"
                                                                                      : "");
    if (leastSafetyFactor(solution).value_or(1) < 1) {
        html += notice("The stress exceeds the yield strength. The material would yield, which a linear "
                       "analysis does not follow.",
                       " bad");
    }
    for (const std::string& warning : summary.warnings) {
        html += notice(warning);
    }
    return html;
}

std::string reportFigure(const std::string& content, const std::string& caption) {
    return content.empty()
               ? ""
               : "<figure>" + content + "<figcaption>" + htmlText(caption) + "</figcaption></figure>\n";
}

std::string reportFigures(std::span<const ReportPicture> pictures) {
    std::string html;
    for (const ReportPicture& picture : pictures) {
        html += reportFigure("<img alt=\"" + htmlText(picture.caption) + "\" src=\"data:image/png;base64," +
                                 base64(picture.png) + "\">",
                             picture.caption);
    }
    return html;
}

std::string reportAccuracy(const Solution& solution) {
    const Study& study = solution.study;
    const bool elastic = study.physics == Physics::Elasticity;
    return std::string("<p>The analysis assumes ") +
           (elastic ? "small displacements and one linear, isotropic, elastic material"
                    : "a steady state and one isotropic material of constant conductivity") +
           ". It uses isogeometric boundary elements on the CAD faces themselves, with no mesh. The "
           "estimated "
           "error is the relative root-mean-square error of the " +
           (elastic ? "displacement" : "temperature") + " over the surface. The error of a " +
           (elastic ? "stress" : "flux") +
           " at one point may be larger, and the estimate says nothing of how well the supports, loads and "
           "material stand for the real ones.</p>\n" +
           tableAsHtml(accuracyTable(solution.summary, study.discretization)) +
           tableAsHtml(historyTable(solution)) +
           reportFigure(convergenceSvg(solution.summary.history, study.discretization.accuracy),
                        "The estimated error after each pass of refinement.");
}

} // namespace

std::string formatReport(const Solution& solution, std::span<const ReportPicture> pictures) {
    const Study& study = solution.study;
    const Model& model = *solution.model;
    const std::string title =
        htmlText(std::filesystem::path(replaced(study.model, "\\", "/")).stem().string());
    const std::string kind =
        study.physics == Physics::Elasticity ? "Static stress analysis" : "Steady heat analysis";
    const std::size_t leading = std::min<std::size_t>(pictures.size(), 1);

    std::string html = "<!DOCTYPE html>\n<html lang=\"en-GB\">\n<head>\n<meta charset=\"utf-8\">\n"
                       "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n";
    html += "<title>" + title + ": " + lowercase(kind) + "</title>\n<style>" + reportStyle +
            "</style>\n</head>\n<body><main>\n";
    html += "<header><p>" + kind + "</p><h1>" + title + "</h1><p>" + today() +
            " · Selvage " SELVAGE_VERSION "</p></header>\n";
    html += reportOverview(solution) + reportFigures(pictures.first(leading));
    html += "<h2>Set-up</h2>\n<div class=\"pair\">" + tableAsHtml(modelTable(model, measure(model), study)) +
            tableAsHtml(materialTable(study)) + "</div>\n" + tableAsHtml(conditionTable(study, model));
    html += "<h2>Results</h2>\n" + tableAsHtml(peakTable(solution)) +
            reportFigures(pictures.subspan(leading)) + tableAsHtml(probeTable(solution)) +
            tableAsHtml(probeStressTable(solution)) + tableAsHtml(reactionTable(solution));
    html += "<h2>How far to trust them</h2>\n" + reportAccuracy(solution);
    return html + "</main></body>\n</html>\n";
}

void writeReport(const Solution& solution, std::span<const ReportPicture> pictures,
                 const std::filesystem::path& file) {
    writeFileAtomically(file, formatReport(solution, pictures));
}

} // namespace selvage

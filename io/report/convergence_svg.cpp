#include "io/report/convergence_svg.h"

#include "core/analysis/units.h"
#include "io/tables/result_tables.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

constexpr Interval plotAcross{70, 620};
constexpr Interval plotUp{230, 15};

/// A logarithmic axis that begins and ends on round values.
struct LogAxis {
    std::vector<double> ticks;
    Interval pixels;

    [[nodiscard]] double at(double value) const {
        return pixels.at(std::log(value / ticks.front()) / std::log(ticks.back() / ticks.front()));
    }
};

LogAxis logAxis(const std::vector<double>& values, Interval pixels) {
    constexpr double margin = 1.05;
    const double least = std::ranges::min(values) / margin;
    const double most = std::ranges::max(values) * margin;
    const std::vector<double> steps = most > 300 * least ? std::vector{1.0} : std::vector{1.0, 2.0, 5.0};
    LogAxis axis{{}, pixels};
    for (int power = static_cast<int>(std::floor(std::log10(least))) - 1;; ++power) {
        for (const double step : steps) {
            const double tick = step * std::pow(10.0, power);
            if (tick <= least) {
                axis.ticks.clear();
            }
            axis.ticks.push_back(tick);
            if (tick >= most) {
                return axis;
            }
        }
    }
}

std::string svgPoint(const Vec2& point) {
    return formatNumber(point.x()) + "," + formatNumber(point.y()) + " ";
}

std::string svgLine(const std::string& style, const std::string& points) {
    return "<polyline class=\"" + style + "\" points=\"" + points + "\"/>\n";
}

std::string svgLabel(const Vec2& at, const std::string& anchor, const std::string& text, int angle = 0) {
    return "<text transform=\"translate(" + svgPoint(at) + ") rotate(" + std::to_string(angle) +
           ")\" text-anchor=\"" + anchor + "\">" + text + "</text>\n";
}

} // namespace

std::string convergenceSvg(std::span<const RefinementPass> history, double accuracy) {
    std::vector<double> unknowns;
    std::vector<double> errors;
    for (const RefinementPass& pass : history) {
        if (pass.unknowns > 0 && std::isnormal(pass.estimatedError) && pass.estimatedError > 0) {
            unknowns.push_back(pass.unknowns);
            errors.push_back(pass.estimatedError);
        }
    }
    if (unknowns.size() < 2) {
        return "";
    }
    errors.push_back(accuracy);
    const LogAxis x = logAxis(unknowns, plotAcross);
    const LogAxis y = logAxis(errors, plotUp);
    const auto level = [&](double error) {
        return svgPoint({plotAcross.from, y.at(error)}) + svgPoint({plotAcross.to, y.at(error)});
    };

    std::string svg =
        R"(<svg viewBox="0 0 650 275" role="img" aria-label="Estimated error against unknowns">)";
    for (const double tick : x.ticks) {
        svg += svgLine("grid", svgPoint({x.at(tick), plotUp.from}) + svgPoint({x.at(tick), plotUp.to}));
        svg += svgLabel({x.at(tick), plotUp.from + 17}, "middle", formatNumber(tick));
    }
    for (const double tick : y.ticks) {
        svg += svgLine("grid", level(tick));
        svg += svgLabel({plotAcross.from - 7, y.at(tick) + 4}, "end", formatPercent(tick));
    }
    svg += svgLabel({plotAcross.middle(), plotUp.from + 38}, "middle", "Unknowns");
    svg += svgLabel({12, plotUp.middle()}, "middle", "Estimated error", -90);
    svg += svgLine("target", level(accuracy)) +
           svgLabel({plotAcross.from + 6, y.at(accuracy) - 6}, "start", "Target");
    std::string curve;
    for (std::size_t i = 0; i < unknowns.size(); ++i) {
        const std::string point = svgPoint({x.at(unknowns[i]), y.at(errors[i])});
        curve += point;
        svg += R"(<circle r="4" transform="translate()" + point + ")\"/>\n";
    }
    return svg + svgLine("curve", curve) + "</svg>\n";
}

} // namespace selvage

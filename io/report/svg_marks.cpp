#include "io/report/svg_marks.h"

#include "core/study/units.h"

namespace selvage {

std::string svgPoint(const Vec2& point) {
    return formatNumber(point.x()) + "," + formatNumber(point.y()) + " ";
}

std::string svgLine(const std::string& style, const std::string& points) {
    return "<polyline class=\"" + style + "\" points=\"" + points + "\"/>\n";
}

std::string svgLabel(const Vec2& at, const std::string& anchor, const std::string& text, int angle) {
    return "<text transform=\"translate(" + svgPoint(at) + ") rotate(" + std::to_string(angle) +
           ")\" text-anchor=\"" + anchor + "\">" + text + "</text>\n";
}

std::string svgDot(const Vec2& at) {
    return R"(<circle r="4" transform="translate()" + svgPoint(at) + ")\"/>\n";
}

std::string svgLevel(const std::string& style, double y) {
    return svgLine(style, svgPoint({plotAcross.from, y}) + svgPoint({plotAcross.to, y}));
}

std::string svgTickAcross(double x, const std::string& text) {
    return svgLine("grid", svgPoint({x, plotUp.from}) + svgPoint({x, plotUp.to})) +
           svgLabel({x, plotUp.from + 17}, "middle", text);
}

std::string svgTickUp(double y, const std::string& text) {
    return svgLevel("grid", y) + svgLabel({plotAcross.from - 7, y + 4}, "end", text);
}

std::string svgPlot(const std::string& across, const std::string& up, const std::string& marks) {
    return R"(<svg viewBox="0 0 650 275" role="img" aria-label=")" + up + " against " + across + "\">" +
           marks + svgLabel({plotAcross.middle(), plotUp.from + 38}, "middle", across) +
           svgLabel({12, plotUp.middle()}, "middle", up, -90) + "</svg>\n";
}

} // namespace selvage

#include "ui/inspector/function_relief.h"

#include <algorithm>

namespace selvage {
namespace {

void addFacets(std::vector<FunctionRelief::Facet>& facets, const FaceBasis& basis, int function,
               const Cell& cell, int steps) {
    struct Sample {
        Vec2 uv;
        double conventional;
        double extended;
    };
    std::vector<Sample> samples;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j <= steps; ++j) {
            const Vec2 uv = cell.at(Vec2(i, j) / steps);
            samples.push_back({uv, valueOf(basis, function, FunctionForm::Conventional, uv),
                               valueOf(basis, function, FunctionForm::Extended, uv)});
        }
    }
    const int row = steps + 1;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            FunctionRelief::Facet facet{.onOutline = {j == 0, i == steps - 1, j == steps - 1, i == 0}};
            const std::array offsets{0, row, row + 1, 1};
            for (int corner = 0; corner < 4; ++corner) {
                const Sample& sample = samples[i * row + j + offsets[corner]];
                facet.uv[corner] = sample.uv;
                facet.heights[0][corner] = sample.conventional;
                facet.heights[1][corner] = sample.extended;
            }
            facets.push_back(facet);
        }
    }
}

} // namespace

double valueOf(const FaceBasis& basis, int function, FunctionForm form, const Vec2& uv) {
    return form == FunctionForm::Extended && basis.functions[function].treatment == Treatment::Kept
               ? basis.extendedValue(function, uv)
               : basis.splineValue(function, uv);
}

FunctionRelief::FunctionRelief(const InspectedFace& face, int function) {
    const FaceBasis& basis = *face.basis;
    const Box2 surroundings = face.surroundingsOf(function);
    std::vector<const Span*> spans;
    for (const Span& span : basis.spans) {
        if (surroundings.contains(span.box.center()) && !span.cells.empty()) {
            spans.push_back(&span);
            floor.push_back(span.box);
            region.extend(span.box);
        }
    }
    const int steps = spans.size() <= 6 ? 10 : spans.size() <= 30 ? 6 : 4;
    for (const Span* span : spans) {
        for (const Cell& cell : span->cells) {
            addFacets(facets, basis, function, cell, steps);
        }
    }
}

Interval FunctionRelief::rangeOf(FunctionForm form) const {
    // Rounding must not make a B-spline look negative.
    constexpr double rounding = 1e-10;
    Interval range{0, 0};
    for (const Facet& facet : facets) {
        for (const double height : facet.heights[static_cast<int>(form)]) {
            range = {std::min(range.from, height), std::max(range.to, height)};
        }
    }
    return {-range.from < rounding * range.to ? 0 : range.from, range.to};
}

} // namespace selvage

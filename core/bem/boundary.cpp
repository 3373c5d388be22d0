#include "core/bem/boundary.h"

#include "core/parallel.h"

namespace selvage {

Boundary makeBoundary(std::shared_ptr<const Model> model, const Medium& medium, int degree,
                      const std::vector<SpanCells>& spans, Precision precision) {
    Boundary boundary{std::move(model), medium, degree, precision};
    const std::vector<Face>& faces = boundary.model->faces;
    std::vector<int> firstPanel{0};
    Box3 bounds;
    for (const SpanCells& span : spans) {
        firstPanel.push_back(firstPanel.back() + static_cast<int>(span.cells->size()));
        for (const Cell& cell : *span.cells) {
            bounds.extend(faces[span.face].surface.evaluate(cell.at({0.5, 0.5})).position);
        }
    }
    boundary.unit = {bounds.center(), bounds.diagonal().norm()};
    boundary.panels.resize(firstPanel.back());
    parallelFor(static_cast<int>(spans.size()), [&](int s) {
        int next = firstPanel[s];
        for (const Cell& cell : *spans[s].cells) {
            Panel& panel = boundary.panels[next++];
            panel = makePanel(faces[spans[s].face].surface, cell, spans[s].frame, degree, boundary.unit,
                              precision);
            panel.face = spans[s].face;
            panel.span = spans[s].span;
            panel.orientation = static_cast<float>(boundary.orientation());
        }
    });
    return boundary;
}

Boundary makeBoundary(std::shared_ptr<const Model> model, const Medium& medium,
                      const Discretization& discretization, Precision precision) {
    std::vector<SpanCells> spans;
    for (int f = 0; f < static_cast<int>(discretization.faces.size()); ++f) {
        const FaceBasis& basis = discretization.faces[f];
        for (int s = 0; s < static_cast<int>(basis.spans.size()); ++s) {
            spans.push_back({f, s, basis.spans[s].frame, &basis.spans[s].cells});
        }
    }
    return makeBoundary(std::move(model), medium, discretization.faces.front().grid.degree(), spans,
                        precision);
}

} // namespace selvage

#include "core/bem/boundary_matrix.h"

#include "core/bem/influence_integrand.h"

#include <algorithm>

namespace selvage {

BoundaryMatrix::BoundaryMatrix(const Boundary& boundary, const Discretization& discretization,
                               std::vector<FaceUnknowns> faces)
    : boundary_(&boundary), faces_(std::move(faces)), supports_(discretization.functionCount()),
      spansOfFunction_(supports_.size()) {
    int panel = 0;
    for (int f = 0; f < static_cast<int>(discretization.faces.size()); ++f) {
        const FaceBasis& basis = discretization.faces[f];
        const int first = static_cast<int>(points_.size());
        for (const CollocationPoint& point : basis.points) {
            points_.push_back(boundary.unit(boundary.model->faces[f].surface.evaluate(point.uv).position));
            faceOfPoint_.push_back(f);
        }
        for (const Span& span : basis.spans) {
            SpanColumns columns{panel, panel + static_cast<int>(span.cells.size()), span.shapes.indices,
                                span.shapes.polynomials.cast<float>()};
            Box3 bounds;
            for (; panel < columns.endPanel; ++panel) {
                const Panel& part = boundary.panels[panel];
                const Vec3 reach = (part.axes.cwiseAbs().transpose() * part.halfSides).cast<double>();
                bounds.extend(Box3(part.origin - reach, part.origin + reach));
            }
            for (int& function : columns.functions) {
                function += first;
                supports_[function].extend(bounds);
                spansOfFunction_[function].push_back(static_cast<int>(spans_.size()));
            }
            spans_.push_back(std::move(columns));
        }
    }
}

FloatBlock BoundaryMatrix::block(std::span<const int> points, std::span<const int> functions) const {
    return integrate(points, functions, false);
}

FloatBlock BoundaryMatrix::doubleLayerBlock(std::span<const int> points,
                                            std::span<const int> functions) const {
    return integrate(points, functions, true);
}

FloatBlock BoundaryMatrix::integrate(std::span<const int> points, std::span<const int> functions,
                                     bool asFree) const {
    // Enough to spread the cost of setting up a panel, and few enough for a span's sums to stay in the cache.
    constexpr int chunk = 128;
    const int size = components();
    const int columns = static_cast<int>(functions.size());
    std::vector<int> columnOf(points_.size(), -1);
    std::vector<int> spans;
    for (int k = 0; k < columns; ++k) {
        columnOf[functions[k]] = k;
        spans.insert(spans.end(), spansOfFunction_[functions[k]].begin(),
                     spansOfFunction_[functions[k]].end());
    }
    std::sort(spans.begin(), spans.end());
    spans.erase(std::unique(spans.begin(), spans.end()), spans.end());

    std::vector<Vec3> positions;
    positions.reserve(points.size());
    for (const int point : points) {
        positions.push_back(points_[point]);
    }
    const std::vector<int> order = spatialOrder(positions);

    FloatBlock result(size * points.size(), size * columns);
    InfluenceIntegrand integrand(boundary_->medium, boundary_->degree);
    for (int first = 0; first < static_cast<int>(order.size()); first += chunk) {
        std::vector<Target> targets;
        for (int k = first; k < std::min(first + chunk, static_cast<int>(order.size())); ++k) {
            targets.push_back({positions[order[k]], faceOfPoint_[points[order[k]]]});
        }
        Sweep sweep(targets, boundary_->degree);
        integrand.start(static_cast<int>(targets.size()), columns);
        for (const int s : spans) {
            const SpanColumns& span = spans_[s];
            const FaceUnknowns face =
                asFree ? FaceUnknowns{} : faces_[boundary_->panels[span.firstPanel].face];
            integrand.setFace(face.constraint,
                              static_cast<float>(face.dualWeight() * boundary_->dualScale()));
            integrand.clearShapes();
            for (int j = 0; j < static_cast<int>(span.functions.size()); ++j) {
                if (columnOf[span.functions[j]] >= 0) {
                    integrand.addShape(span.polynomials.col(j).data(), columnOf[span.functions[j]]);
                }
            }
            for (int panel = span.firstPanel; panel < span.endPanel; ++panel) {
                sweep.integrate(boundary_->panels[panel], integrand);
            }
        }
        for (int k = 0; k < static_cast<int>(targets.size()); ++k) {
            integrand.copyRows(k, result.data() + size * order[first + k] * result.cols());
        }
    }
    return result;
}

} // namespace selvage

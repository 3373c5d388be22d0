#include "core/adapt/carry_over.h"

#include "core/adapt/residual_samples.h"
#include "core/equation/weighted_equations.h"
#include "core/parallel.h"

namespace selvage {

Eigen::VectorXd carryOver(const CollocationSystem& from, const Eigen::VectorXd& unknowns,
                          const CollocationSystem& to) {
    const TrialSpace& space = to.weighted()->space();
    const std::vector<FaceField> fields = from.fieldsOf(unknowns);
    const Samples all = sampleTiles(space.boundary, to.discretization(), 0);
    Eigen::VectorXd carried(to.unknownCount());
    parallelFor(static_cast<int>(fields.size()), [&](int f) {
        if (from.discretization().faces[f].grid.sameAs(to.discretization().faces[f].grid)) {
            to.setFacePart(carried, f, from.facePart(unknowns, f));
            return;
        }
        const FaceBasis& old = from.discretization().faces[f];
        const Constraint& constraint = space.faces[f].constraint;
        const FaceSamples samples = samplesOnFace(*to.weighted(), all, f);
        Eigen::MatrixXd values(samples.points.size(), to.components());
        for (int q = 0; q < values.rows(); ++q) {
            const Vec2& uv = samples.points[q].uv;
            const Mat3 rescale =
                constraint.freePart(samples.normals[q]) +
                from.reactionScale(f) / to.reactionScale(f) * constraint.heldPart(samples.normals[q]);
            values.row(q) = (rescale * unknownAt(fields[f].spans[old.spanAt(uv)], old.grid.degree(), uv))
                                .head(values.cols());
        }
        to.setFacePart(carried, f, fitOnFace(all, f, values));
    });
    return carried;
}

std::vector<int> parentSpans(const FaceBasis& coarser, const FaceBasis& finer) {
    std::vector<int> parents;
    parents.reserve(finer.spans.size());
    for (const Span& span : finer.spans) {
        parents.push_back(coarser.spanAt((span.cells.empty() ? span.box : span.frame).center()));
    }
    return parents;
}

} // namespace selvage

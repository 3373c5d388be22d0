#include "core/adapt/carry_over.h"

#include "core/adapt/residual_samples.h"
#include "core/basis/span_polynomial.h"
#include "core/equation/weighted_equations.h"
#include "core/parallel.h"

namespace selvage {

Eigen::VectorXd carryOver(const CollocationSystem& from, const Eigen::VectorXd& unknowns,
                          const CollocationSystem& to) {
    const TrialSpace& space = to.weighted()->space();

    const Samples all = sampleTiles(space.boundary, to.discretization(), 0);
    Eigen::VectorXd carried = Eigen::VectorXd::Zero(to.unknownCount());
    carried.tail(to.rigidUnknowns()) = unknowns.tail(to.rigidUnknowns());
    parallelFor(std::ssize(space.faces), [&](int f) {
        if (from.discretization().faces[f].grid.sameAs(to.discretization().faces[f].grid)) {
            to.setFacePart(carried, f, from.facePart(unknowns, f));
            return;
        }
        const FaceBasis& old = from.discretization().faces[f];
        // The unknowns of the side of a joint that carries its traction are like those of a held face.
        const Constraint constraint =
            space.faces[f].carriesContact ? Constraint{{true, true, true}} : space.faces[f].constraint;
        const Eigen::MatrixXd part = from.facePart(unknowns, f);
        const FaceSamples samples = samplesOnFace(*to.weighted(), all, f);
        Eigen::MatrixXd values(samples.points.size(), to.components());
        for (int q = 0; q < values.rows(); ++q) {
            const Vec2& uv = samples.points[q].uv;
            const Mat3 rescale =
                constraint.freePart(samples.normals[q]) +
                from.reactionScale(f) / to.reactionScale(f) * constraint.heldPart(samples.normals[q]);
            const Span& span = old.spans[old.spanAt(uv)];
            values.row(q) =
                (spanTerms(old.grid.degree(), span.frame, uv).transpose() * span.shapes.polynomials) *
                part(span.shapes.indices, Eigen::all) * rescale.topLeftCorner(part.cols(), part.cols());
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

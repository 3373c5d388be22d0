#include "core/adapt/carry_over.h"

#include "core/assembly/trial_space.h"
#include "core/basis/span_polynomial.h"
#include "core/estimate/residual_samples.h"
#include "core/platform/dense_solve.h"
#include "core/platform/parallel.h"
#include "core/spline/gauss.h"

#include <Eigen/LU>

namespace selvage {

Eigen::VectorXd carryOver(const Problem& problem, const BoundarySystem& from, const Eigen::VectorXd& unknowns,
                          const BoundarySystem& to) {
    const TrialSpace& space = to.space();

    FaceFlags changed;
    for (int f = 0; const FaceBasis& basis : to.discretization().faces) {
        changed.emplace_back(basis.spans.size(), !basis.grid.sameAs(from.discretization().faces[f++].grid));
    }
    const Samples all = sampleElements(space.boundary, to.discretization(), Sampling::Galerkin,
                                       activeOn(to.discretization(), changed));
    Eigen::VectorXd carried = Eigen::VectorXd::Zero(to.unknownCount());
    carried.tail(to.rigidUnknowns()) = unknowns.tail(to.rigidUnknowns());
    const std::vector<FaceField> fields = from.fieldsOf(unknowns);
    const std::vector<std::vector<Vec3>> rotations = from.rotationsOf(unknowns);
    parallelFor(std::ssize(space.faces), [&](int f) {
        if (!changed[f].front()) {
            to.setFacePart(carried, f, from.facePart(unknowns, f));
            return;
        }
        const FaceBasis& old = from.discretization().faces[f];
        // The unknowns of the side of a joint that carries its traction are like those of a held face.
        const Constraint constraint =
            space.faces[f].carriesContact ? Constraint{{true, true, true}} : space.faces[f].constraint;
        const Eigen::MatrixXd part = from.facePart(unknowns, f);
        const FaceSamples samples = samplesOnFace(space, all, f);
        Eigen::MatrixXd values(samples.points.size(), to.components());
        for (int q = 0; q < values.rows(); ++q) {
            const Vec2& uv = samples.points[q].uv;
            const int s = old.spanAt(uv);
            const Span& span = old.spans[s];
            const SpanTerms terms = spanTerms(old.grid.degree(), span.frame, uv);
            // The finer spline holds some of what the old one lacked, and had to be completed by.
            const Vec3 lack =
                samples.positions[q] - from.unit().center - fields[f].spans[s].positions.transpose() * terms;
            const Vec3 completion = problem.particular(f).load.thermalStrain * lack +
                                    (rotations[f].empty() ? Vec3::Zero() : rotations[f][s].cross(lack));
            values.row(q) =
                (terms.transpose() * span.shapes.polynomials) * part(span.shapes.indices, Eigen::all) +
                (constraint.freePart(samples.normals[q]) * completion).head(part.cols()).transpose();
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

Eigen::MatrixXd restrictedPolynomials(const Eigen::MatrixXd& polynomials, int degree, const Box2& frame,
                                      int newDegree, const Box2& newFrame) {
    if (newDegree == degree && newFrame.isApprox(frame)) {
        return polynomials;
    }
    const int side = newDegree + 1;
    Eigen::MatrixXd terms(side * side, side * side);
    Eigen::MatrixXd values(terms.rows(), polynomials.cols());
    for (int q = 0; q < terms.rows(); ++q) {
        const Vec2 uv = newFrame.min() + newFrame.sizes().cwiseProduct(Vec2(gaussRule(side)[q / side].at,
                                                                            gaussRule(side)[q % side].at));
        terms.row(q) = spanTerms(newDegree, newFrame, uv);
        values.row(q) = spanTerms(degree, frame, uv).transpose() * polynomials;
    }
    return solveSquare(terms, values);
}

} // namespace selvage

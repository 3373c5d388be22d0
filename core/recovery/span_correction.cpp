#include "core/recovery/span_correction.h"

#include "core/assembly/trial_space.h"
#include "core/basis/span_polynomial.h"
#include "core/estimate/span_errors.h"
#include "core/platform/dense_solve.h"
#include "core/platform/parallel.h"
#include "core/quadrature/residuals.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// Whether the operator is a half, and little else, for what varies within the span.
bool isFlatInterior(const FaceBasis& basis, const Span& span, std::span<const Vec3> normals) {
    // In radians.
    constexpr double mostTurn = 0.15;
    return span.kind == SpanKind::Regular && !meetsBorder(basis.grid.knots[0], span, 0) &&
           !meetsBorder(basis.grid.knots[1], span, 1) &&
           std::ranges::all_of(
               normals, [&](const Vec3& normal) { return (normal - normals.front()).norm() < mostTurn; });
}

std::vector<Eigen::MatrixXd> correctionsOn(const FaceResidual& face, const FaceBasis& basis,
                                           const EdgeSet& singular) {
    // Keeps the fit regular on a span whose cells are slivers.
    constexpr double damping = 1e-6;
    const int degree = basis.grid.degree();
    const int terms = (degree + 1) * (degree + 1);
    const std::vector<bool> besideSingular = spansBeside(singular, face.samples, basis.spans);
    std::vector<Eigen::MatrixXd> corrections(basis.spans.size());
    const std::vector<SampledCell>& cells = face.samples.cells;
    for (auto cell = cells.begin(); cell != cells.end();) {
        const int s = cell->span;
        const int first = cell->first;
        cell = std::find_if(cell, cells.end(), [s](const SampledCell& other) { return other.span != s; });
        const int count =
            (cell == cells.end() ? static_cast<int>(face.samples.points.size()) : cell->first) - first;
        const Span& span = basis.spans[s];
        if (count <= terms || besideSingular[s] ||
            !isFlatInterior(basis, span, std::span(face.samples.normals).subspan(first, count))) {
            continue;
        }
        Eigen::MatrixXd values(count, terms);
        for (int q = 0; q < count; ++q) {
            values.row(q) = spanTerms(degree, span.frame, face.samples.points[first + q].uv);
        }
        const Eigen::VectorXd roots = face.samples.weights.segment(first, count).cwiseSqrt();
        const Eigen::MatrixXd residual = roots.asDiagonal() * face.residual.middleRows(first, count);
        values = roots.asDiagonal() * values;
        Eigen::MatrixXd gram = values.transpose() * values;
        gram.diagonal() *= 1 + damping;
        corrections[s] = 2 * solveSymmetric(gram, values.transpose() * residual);
    }
    return corrections;
}

} // namespace

SpanCorrections spanCorrections(const std::vector<FaceResidual>& faces, const BoundarySystem& system,
                                const std::vector<FaceEdges>& edges) {
    SpanCorrections corrections(faces.size());
    parallelFor(std::ssize(faces), [&](int f) {
        const FaceBasis& basis = system.discretization().faces[f];
        corrections[f] = system.isGalerkin() && showsOwnError(system.unknownsOn(f))
                             ? correctionsOn(faces[f], basis, edges[f].singular)
                             : std::vector<Eigen::MatrixXd>(basis.spans.size());
    });
    return corrections;
}

void addResidualsOf(const std::vector<CorrectedField>& fields, const BoundarySystem& system,
                    const Samples& samples, const Progress& progress) {
    const BoundaryElements& boundary = system.space().boundary;
    std::vector<SpanIndex> spans = sampledSpans(boundary, samples);
    const SpanCorrections& any = *fields.front().corrections;
    std::erase_if(spans, [&](SpanIndex index) { return any[index.face][index.span].size() == 0; });
    if (spans.empty()) {
        return;
    }
    const int size = system.components();
    Eigen::MatrixXd values = Eigen::MatrixXd::Zero(std::ssize(samples.points), size * std::ssize(fields));
    for (const auto& [f, s] : spans) {
        const int first = samples.elements[boundary.firstElement[f][s]].first;
        const int count = samples.elements[boundary.firstElement[f][s + 1]].first - first;
        const Eigen::MatrixXd terms =
            termsAt(samples.local.middleRows(first, count), system.space().degree(f));
        for (int k = 0; k < std::ssize(fields); ++k) {
            values.block(first, size * k, count, size) = terms * (*fields[k].corrections)[f][s];
        }
    }
    const Eigen::MatrixXd added =
        residualsOfOscillation(boundary, values, samples, spans, system.team(), progress);
    for (int k = 0; k < std::ssize(fields); ++k) {
        for (int f = 0; FaceResidual & face : *fields[k].faces) {
            face.ofRecovery = samples.rowsOn(f++, added).middleCols(size * k, size);
        }
    }
}

} // namespace selvage

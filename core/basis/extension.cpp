#include "core/basis/extension.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace selvage {
namespace {

SpanValues weightsAlong(const FaceBasis& basis, const SplineHierarchy& hierarchy, int function, int donorSpan,
                        int direction) {
    const BasisFunction& degenerate = basis.functions[function];
    return extrapolationWeights(
        hierarchy.levels[basis.spans[donorSpan].level][direction],
        hierarchy.spans[donorSpan].knotSpan[direction],
        hierarchy.levels[degenerate.level][direction].innerKnots(degenerate.index[direction]));
}

double absoluteSum(const SpanValues& weights, int degree) {
    return Eigen::Map<const Eigen::VectorXd>(weights.data(), degree + 1).lpNorm<1>();
}

/// The weights' absolute sum in the worst case that a straight trim causes on uniform knots. A donor that
/// needs much more is far away, or small against its neighbours, and the paper shows both to cost stability.
double ordinaryAmplification(int degree) {
    const KnotVector knots = KnotVector::uniform(degree, {0, 1}, 6 * degree + 6);
    const int span = 3 * degree;
    return absoluteSum(extrapolationWeights(knots, span, knots.innerKnots(span + (degree + 1) / 2 + 1)),
                       degree);
}

} // namespace

void classifyFunctions(FaceBasis& basis, const SplineHierarchy& hierarchy, const TrimmedRegion& region) {
    // An edge that follows the grid's border only to the CAD model's tolerance still holds its anchors.
    constexpr double borderTolerance = 1e-5;
    const Vec2 margin = borderTolerance * region.bounds().sizes();
    const auto& [u, v] = basis.grid.knots;
    const Box2 inner(Vec2(u.domain().from, v.domain().from) + margin,
                     Vec2(u.domain().to, v.domain().to) - margin);
    for (int f = 0; f < static_cast<int>(basis.functions.size()); ++f) {
        BasisFunction& function = basis.functions[f];
        const std::vector<int>& spans = hierarchy.spansOfFunction[f];
        for (const int s : spans) {
            function.insideShare += hierarchy.spans[s].termProducts(0, 0) / function.support.volume();
        }
        const bool original = f + hierarchy.copies < std::ssize(basis.functions);
        function.kind =
            classify(original && region.contains(function.anchor.cwiseMax(inner.min()).cwiseMin(inner.max())),
                     !spans.empty());
        if (function.kind == FunctionClass::Stable) {
            keep(basis, f);
        }
    }
}

std::vector<int> spansAround(const FaceBasis& basis, const SplineHierarchy& hierarchy, int function,
                             int steps) {
    const auto makeSet = [](std::vector<int>& indices) {
        std::sort(indices.begin(), indices.end());
        indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
    };
    std::vector<int> spans = hierarchy.spansOfFunction[function];
    for (int step = 0; step < steps; ++step) {
        std::vector<int> functions;
        for (const int s : spans) {
            const std::vector<int>& indices = basis.spans[s].splines.indices;
            functions.insert(functions.end(), indices.begin(), indices.end());
        }
        makeSet(functions);
        for (const int f : functions) {
            spans.insert(spans.end(), hierarchy.spansOfFunction[f].begin(),
                         hierarchy.spansOfFunction[f].end());
        }
        makeSet(spans);
    }
    return spans;
}

std::optional<int> findDonorSpan(const FaceBasis& basis, const SplineHierarchy& hierarchy, int function) {
    constexpr double allowance = 1.5;
    constexpr double tie = 1e-9;
    const int degree = basis.grid.degree();
    const double limit = allowance * ordinaryAmplification(degree);
    std::optional<int> best;
    double least = std::numeric_limits<double>::infinity();
    for (const int s : spansAround(basis, hierarchy, function, degree == 1 ? 2 : 1)) {
        const Span& span = basis.spans[s];
        if (!std::all_of(span.splines.indices.begin(), span.splines.indices.end(),
                         [&](int f) { return basis.functions[f].treatment == Treatment::Kept; })) {
            continue;
        }
        // Distance is measured by what it costs, which on uniform knots gives the paper's nearest midpoint.
        const double alongU = absoluteSum(weightsAlong(basis, hierarchy, function, s, 0), degree);
        const double alongV = absoluteSum(weightsAlong(basis, hierarchy, function, s, 1), degree);
        const Vec2 offset =
            (span.box.center() - basis.functions[function].anchor).cwiseQuotient(span.box.sizes());
        const double cost = alongU * alongV * (1 + tie * offset.norm());
        if (std::max(alongU, alongV) <= limit && cost < least) {
            least = cost;
            best = s;
        }
    }
    return best;
}

std::vector<ExtensionWeight> extrapolationWeights(const FaceBasis& basis, const SplineHierarchy& hierarchy,
                                                  int function, int donorSpan) {
    constexpr double roundingOfZero = 1e-13;
    const int count = basis.grid.degree() + 1;
    const SpanValues u = weightsAlong(basis, hierarchy, function, donorSpan, 0);
    const SpanValues v = weightsAlong(basis, hierarchy, function, donorSpan, 1);
    Eigen::VectorXd product(count * count);
    for (int k = 0; k < product.size(); ++k) {
        product[k] = u[k % count] * v[k / count];
    }
    // Truncated hierarchical splines keep the coefficients of their own level, so this holds across levels.
    const Eigen::VectorXd weights = hierarchy.spans[donorSpan].coefficients.transpose() * product;
    std::vector<ExtensionWeight> row;
    for (int k = 0; k < weights.size(); ++k) {
        if (std::abs(weights[k]) > roundingOfZero) {
            row.push_back({basis.spans[donorSpan].splines.indices[k], weights[k]});
        }
    }
    return row;
}

void keep(FaceBasis& basis, int function) {
    basis.functions[function].treatment = Treatment::Kept;
    basis.functions[function].weights = {{function, 1}};
}

std::vector<int> applyExtensionMatrix(FaceBasis& basis) {
    std::vector<int> kept;
    for (int f = 0; f < static_cast<int>(basis.functions.size()); ++f) {
        basis.functions[f].unknown = -1;
        if (basis.functions[f].treatment == Treatment::Kept) {
            basis.functions[f].unknown = static_cast<int>(kept.size());
            kept.push_back(f);
        }
    }
    for (Span& span : basis.spans) {
        std::vector<int>& unknowns = span.shapes.indices;
        unknowns.clear();
        for (const int f : span.splines.indices) {
            for (const ExtensionWeight& entry : basis.functions[f].weights) {
                unknowns.push_back(basis.functions[entry.function].unknown);
            }
        }
        std::sort(unknowns.begin(), unknowns.end());
        unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());
        span.shapes.polynomials.setZero(span.splines.polynomials.rows(), static_cast<int>(unknowns.size()));
        for (int k = 0; k < static_cast<int>(span.splines.indices.size()); ++k) {
            for (const ExtensionWeight& entry : basis.functions[span.splines.indices[k]].weights) {
                const auto column = std::lower_bound(unknowns.begin(), unknowns.end(),
                                                     basis.functions[entry.function].unknown);
                span.shapes.polynomials.col(column - unknowns.begin()) +=
                    entry.weight * span.splines.polynomials.col(k);
            }
        }
    }
    return kept;
}

} // namespace selvage

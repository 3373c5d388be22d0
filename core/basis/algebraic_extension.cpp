#include "core/basis/algebraic_extension.h"

#include "core/basis/extension.h"
#include "core/basis/sparse_forms.h"

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace selvage {
namespace {

/// The share of a function's squared norm that lies inside the face.
double insideMass(const FaceBasis& basis, const SplineHierarchy& hierarchy, int function) {
    double mass = 0;
    for (const int s : hierarchy.spansOfFunction[function]) {
        const SpanFunctions& splines = basis.spans[s].splines;
        const auto column = std::find(splines.indices.begin(), splines.indices.end(), function);
        const Eigen::VectorXd polynomial = splines.polynomials.col(column - splines.indices.begin());
        mass += polynomial.dot(hierarchy.spans[s].termProducts * polynomial);
    }
    // The mean square of a B-spline over its support is about this, in each direction.
    const double meanSquare = 1.0 / (2 * basis.grid.degree() + 1);
    return mass / (basis.functions[function].support.volume() * meanSquare * meanSquare);
}

/// A function's coefficient in the monomials of the coordinates of `frame`, up to a degree: their blossoms.
Eigen::VectorXd monomialCoefficients(const SplineHierarchy& hierarchy, const BasisFunction& function,
                                     const Box2& frame, int degree) {
    const int count = hierarchy.levels[0][0].degree() + 1;
    std::array<Eigen::VectorXd, 2> means;
    for (int d = 0; d < 2; ++d) {
        // The elementary symmetric means of the inner knots, one knot at a time.
        means[d] = Eigen::VectorXd::Unit(count, 0);
        int seen = 0;
        for (const double knot : hierarchy.levels[function.level][d].innerKnots(function.index[d])) {
            const double local = 2 * (knot - frame.center()[d]) / frame.sizes()[d];
            for (int k = ++seen; k > 0; --k) {
                means[d][k] = ((seen - k) * means[d][k] + k * local * means[d][k - 1]) / seen;
            }
        }
    }
    return (means[0].head(degree + 1) * means[1].head(degree + 1).transpose()).reshaped();
}

double insideArea(const BasisFunction& function) {
    return function.insideShare * function.support.volume();
}

struct Donor {
    /// From the orphan's anchor, in spans.
    double distance;
    int function;
    auto operator<=>(const Donor&) const = default;
};

/// The kept functions around an orphan, nearest first.
std::vector<Donor> donorsFor(const FaceBasis& basis, const SplineHierarchy& hierarchy, int function) {
    const int degree = basis.grid.degree();
    const BasisFunction& orphan = basis.functions[function];
    std::vector<Donor> donors;
    for (const int s : spansAround(basis, hierarchy, function, 1)) {
        for (const int f : basis.spans[s].splines.indices) {
            if (basis.functions[f].treatment == Treatment::Kept) {
                const Vec2 offset =
                    (basis.functions[f].anchor - orphan.anchor).cwiseQuotient(orphan.support.sizes());
                donors.push_back({offset.norm() * (degree + 1), f});
            }
        }
    }
    std::sort(donors.begin(), donors.end());
    donors.erase(std::unique(donors.begin(), donors.end()), donors.end());
    donors.resize(std::min<std::size_t>(donors.size(), 3 * (degree + 1) * (degree + 1)));
    return donors;
}

/// The least weights that preserve polynomials up to a degree in each direction, if their absolute sum is
/// within the limit.
std::optional<std::vector<ExtensionWeight>> leastWeights(const FaceBasis& basis,
                                                         const SplineHierarchy& hierarchy, int function,
                                                         const std::vector<Donor>& donors, int degree,
                                                         double limit) {
    constexpr double exact = 1e-12;
    const int terms = (degree + 1) * (degree + 1);
    const int count = std::min(static_cast<int>(donors.size()), 3 * terms);
    if (count < terms) {
        return std::nullopt;
    }
    Box2 frame = basis.functions[function].support;
    for (int k = 0; k < count; ++k) {
        frame.extend(basis.functions[donors[k].function].anchor);
    }
    Eigen::MatrixXd conditions(terms, count);
    Eigen::VectorXd preference(count);
    for (int k = 0; k < count; ++k) {
        conditions.col(k) =
            monomialCoefficients(hierarchy, basis.functions[donors[k].function], frame, degree);
        preference[k] = std::pow(0.5 + donors[k].distance, -4);
    }
    const Eigen::VectorXd target = monomialCoefficients(hierarchy, basis.functions[function], frame, degree);
    const Eigen::MatrixXd weighted = preference.asDiagonal() * conditions.transpose();
    const Eigen::LDLT<Eigen::MatrixXd> normal(conditions * weighted);
    Eigen::VectorXd weights = Eigen::VectorXd::Zero(count);
    for (int refinement = 0; refinement < 3; ++refinement) {
        weights += weighted * normal.solve(target - conditions * weights);
    }
    if (!((target - conditions * weights).norm() < exact * std::max(1.0, weights.norm()) &&
          weights.lpNorm<1>() < limit)) {
        return std::nullopt;
    }
    std::vector<ExtensionWeight> row;
    row.reserve(count);
    for (int k = 0; k < count; ++k) {
        row.push_back({donors[k].function, weights[k]});
    }
    return row;
}

/// Nothing if the function had better be kept.
std::optional<std::vector<ExtensionWeight>> absorb(const FaceBasis& basis, const SplineHierarchy& hierarchy,
                                                   int function, double mass) {
    // A function confined to less than this share of the area that its neighbours cover would need a
    // collocation point in a sliver. It is absorbed even at the price of a lower degree there, where it is
    // small anyway.
    constexpr double confined = 0.1;
    constexpr double mostAllowance = 100;
    const BasisFunction& orphan = basis.functions[function];
    const std::vector<Donor> donors = donorsFor(basis, hierarchy, function);
    double neighborArea = 0;
    for (const int s : hierarchy.spansOfFunction[function]) {
        for (const int f : basis.spans[s].splines.indices) {
            const BasisFunction& other = basis.functions[f];
            neighborArea = std::max(neighborArea, other.level >= orphan.level ? insideArea(other) : 0);
        }
    }
    const bool mustGo = insideArea(orphan) < confined * neighborArea;
    // Large weights do no harm on a function that is small wherever it is inside.
    const double allowance =
        std::clamp(0.2 / std::sqrt(std::abs(mass) / orphan.insideShare + 1e-30), 1.0, mostAllowance);
    const int fullDegree = basis.grid.degree();
    const double limit = 3 * std::pow(2, fullDegree + 1) * (mustGo ? allowance : 1);
    for (int degree = fullDegree; degree >= (mustGo ? 0 : fullDegree); --degree) {
        if (auto weights = leastWeights(basis, hierarchy, function, donors, degree, limit)) {
            return weights;
        }
    }
    return std::nullopt;
}

void mergeInto(FaceBasis& basis, int function, int host) {
    basis.functions[function].treatment = Treatment::LeastSquares;
    for (BasisFunction& other : basis.functions) {
        for (ExtensionWeight& entry : other.weights) {
            entry.function = entry.function == function ? host : entry.function;
        }
    }
}

/// Finds the shapes that are combinations of others by pivoted Cholesky, and merges each into the one that
/// it leans on most, so that their sum is independent of the rest.
void mergeDependent(FaceBasis& basis, const SplineHierarchy& hierarchy) {
    // The squared distance of a unit shape from the span of the others. Single-precision integrals cannot
    // resolve less.
    // Higher degrees are closer to dependent on any face, and must not be merged for that.
    const double independent = 1e-6 * std::pow(0.02, std::max(0, basis.grid.degree() - 2));
    const std::vector<int> kept = applyExtensionMatrix(basis);
    const SparseMatrix sparse = gramMatrix(basis, hierarchy);
    const Eigen::VectorXd norms = sparse.diagonal().cwiseAbs().cwiseSqrt().cwiseMax(1e-150);
    const SparseMatrix scaled =
        norms.cwiseInverse().asDiagonal() * sparse * norms.cwiseInverse().asDiagonal();
    if (leastPivot(scaled) > 10 * independent) {
        return;
    }
    const int count = static_cast<int>(kept.size());
    const Eigen::MatrixXd gram = scaled;
    Eigen::MatrixXd factor = Eigen::MatrixXd::Zero(count, count);
    Eigen::VectorXd remainder = gram.diagonal();
    std::vector<int> chosen;
    for (int pivot = 0; remainder.maxCoeff(&pivot) > independent; chosen.push_back(pivot)) {
        const int rank = static_cast<int>(chosen.size());
        factor.col(rank) =
            (gram.col(pivot) - factor.leftCols(rank) * factor.row(pivot).head(rank).transpose()) /
            std::sqrt(remainder[pivot]);
        remainder -= factor.col(rank).cwiseAbs2();
        remainder[pivot] = -1;
    }
    const int rank = static_cast<int>(chosen.size());
    const Eigen::MatrixXd upper = factor(chosen, Eigen::seqN(0, rank)).transpose();
    for (int k = 0; k < count; ++k) {
        if (remainder[k] > -0.5) {
            Eigen::VectorXd leaning = factor.row(k).head(rank).transpose();
            upper.triangularView<Eigen::Upper>().solveInPlace(leaning);
            // Among those it leans on, a large one is changed least.
            int host = 0;
            leaning.cwiseProduct(norms(chosen)).maxCoeff(&host);
            mergeInto(basis, kept[k], kept[chosen[host]]);
        }
    }
}

} // namespace

void extendAlgebraically(FaceBasis& basis, const SplineHierarchy& hierarchy, std::vector<int> orphans) {
    // A function with this much of itself inside is stable as it is.
    constexpr double ampleMass = 0.05;
    std::vector<double> mass(basis.functions.size());
    for (const int f : orphans) {
        mass[f] = insideMass(basis, hierarchy, f);
    }
    std::stable_sort(orphans.begin(), orphans.end(), [&](int a, int b) { return mass[a] > mass[b]; });
    for (const int f : orphans) {
        const auto weights = mass[f] < ampleMass ? absorb(basis, hierarchy, f, mass[f]) : std::nullopt;
        if (weights) {
            basis.functions[f].treatment = Treatment::LeastSquares;
            basis.functions[f].weights = *weights;
        } else {
            keep(basis, f);
        }
    }
    mergeDependent(basis, hierarchy);
}

void normalizeShapes(FaceBasis& basis, const SplineHierarchy& hierarchy) {
    const Eigen::VectorXd squares = gramMatrix(basis, hierarchy).diagonal();
    Eigen::VectorXd scale = Eigen::VectorXd::Ones(squares.size());
    for (const BasisFunction& function : basis.functions) {
        if (function.unknown >= 0 && function.kind == FunctionClass::Degenerate) {
            const double meanSquare = squares[function.unknown] / insideArea(function);
            scale[function.unknown] = 1 / ((2 * basis.grid.degree() + 1) * std::sqrt(meanSquare));
        }
    }
    for (Span& span : basis.spans) {
        span.shapes.polynomials *= scale(span.shapes.indices).asDiagonal();
    }
}

} // namespace selvage

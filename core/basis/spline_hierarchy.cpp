#include "core/basis/spline_hierarchy.h"

#include "core/basis/separate_supports.h"
#include "core/basis/span_polynomial.h"
#include "core/geometry/integration_cells.h"

#include <algorithm>
#include <map>

namespace selvage {
namespace {

constexpr int maxLevel = 10;

/// A span or a function of one level.
struct LevelIndex {
    int level;
    int j;
    int i;
    auto operator<=>(const LevelIndex&) const = default;
    [[nodiscard]] LevelIndex ancestor(int atLevel) const {
        return {atLevel, j >> (level - atLevel), i >> (level - atLevel)};
    }
};

/// The tensor product of two maps, in the order that has u running fastest.
Eigen::MatrixXd tensorProduct(const Eigen::MatrixXd& u, const Eigen::MatrixXd& v) {
    Eigen::MatrixXd product(u.size(), u.size());
    for (int a = 0; a < v.rows(); ++a) {
        for (int b = 0; b < v.cols(); ++b) {
            product.block(a * u.rows(), b * u.cols(), u.rows(), u.cols()) = v(a, b) * u;
        }
    }
    return product;
}

/// A span's B-splines (columns) in powers of a coordinate that runs from -1 to 1 over `frame`.
Eigen::MatrixXd segmentsInPowers(const KnotVector& knots, int span, Interval frame) {
    const int degree = knots.degree();
    // Cox-de Boor on polynomials, with t = middle + half * a.
    Eigen::MatrixXd segments = Eigen::MatrixXd::Zero(degree + 1, degree + 1);
    segments(0, 0) = 1;
    for (int k = 1; k <= degree; ++k) {
        Eigen::VectorXd carried = Eigen::VectorXd::Zero(degree + 1);
        for (int i = 0; i < k; ++i) {
            const Interval support{knots.knot(span + 1 + i - k), knots.knot(span + 1 + i)};
            const Eigen::VectorXd lower = segments.col(i);
            Eigen::VectorXd rising = (frame.middle() - support.from) / support.length() * lower;
            rising.tail(degree) += frame.length() / 2 / support.length() * lower.head(degree);
            segments.col(i) = carried + lower - rising;
            carried = rising;
        }
        segments.col(k) = carried;
    }
    return segments;
}

/// A coarse span's B-splines (columns) in those of a finer span inside it.
Eigen::MatrixXd twoScale(const KnotVector& coarse, int coarseSpan, const KnotVector& fine, int fineSpan) {
    const int count = coarse.degree() + 1;
    Eigen::MatrixXd relation(count, count);
    for (int k = 0; k < count; ++k) {
        const SpanValues weights = coarse.blossom(coarseSpan, fine.innerKnots(fineSpan - fine.degree() + k));
        relation.row(k) = Eigen::Map<const Eigen::RowVectorXd>(weights.data(), count);
    }
    return relation;
}

class HierarchyBuilder {
public:
    HierarchyBuilder(FaceBasis& basis, const Face& face, const TrimmedRegion& region, bool inPieces)
        : basis_(basis), face_(face), region_(region), inPieces_(inPieces), degree_(basis.grid.degree()) {
        addLevel(basis.grid.knots);
    }

    SplineHierarchy build() {
        for (int j = 0; j < static_cast<int>(knotSpans_[0][1].size()); ++j) {
            for (int i = 0; i < static_cast<int>(knotSpans_[0][0].size()); ++i) {
                addSpans({0, j, i}, basis_.grid.refinements);
            }
        }
        addFunctions();
        hierarchy_.spansOfFunction.resize(basis_.functions.size());
        for (int s = 0; s < static_cast<int>(places_.size()); ++s) {
            if (basis_.spans[s].kind != SpanKind::Outside) {
                restrictFunctionsTo(s);
            }
        }
        return std::move(hierarchy_);
    }

private:
    static constexpr int halved = -1;

    void addLevel(const std::array<KnotVector, 2>& knots) {
        knotSpans_.push_back({knots[0].spans(), knots[1].spans()});
        hierarchy_.levels.push_back(knots);
    }

    [[nodiscard]] std::array<int, 2> knotSpanOf(LevelIndex place) const {
        return {knotSpans_[place.level][0][place.i], knotSpans_[place.level][1][place.j]};
    }

    [[nodiscard]] LevelIndex functionOn(LevelIndex place, int local) const {
        const auto [u, v] = knotSpanOf(place);
        return {place.level, v - degree_ + local / (degree_ + 1), u - degree_ + local % (degree_ + 1)};
    }

    void addSpans(LevelIndex place, std::vector<Box2> refinements) {
        const auto [spanU, spanV] = knotSpanOf(place);
        const Interval u = hierarchy_.levels[place.level][0].span(spanU);
        const Interval v = hierarchy_.levels[place.level][1].span(spanV);
        const Box2 box(Vec2(u.from, v.from), Vec2(u.to, v.to));
        // The halo makes room for whole functions of the next level, and grades the levels. With half as
        // much, a patch at a trimmed corner has too few fine functions to extend from.
        const Vec2 margin = std::max(1.0, degree_ / 2.0) * box.sizes();
        const Box2 halo(box.min() - margin, box.max() + margin);
        std::erase_if(refinements, [&](const Box2& fine) {
            return (box.sizes().array() < 1.5 * fine.sizes().array()).all() || !halo.intersects(fine);
        });
        if (refinements.empty() || place.level == maxLevel || region_.cellsIn(box).empty()) {
            tree_[place] = static_cast<int>(places_.size());
            std::vector<Cell> cells = integrationCells(face_, region_, box);
            if (!inPieces_ || cells.empty()) {
                addLeaf(place, box, std::move(cells));
                return;
            }
            for (std::vector<Cell>& piece : piecesApart(std::move(cells), box)) {
                addLeaf(place, box, std::move(piece));
            }
            return;
        }
        if (place.level + 1 == static_cast<int>(knotSpans_.size())) {
            addLevel({hierarchy_.levels.back()[0].bisected(), hierarchy_.levels.back()[1].bisected()});
        }
        tree_[place] = halved;
        for (int child = 0; child < 4; ++child) {
            addSpans({place.level + 1, 2 * place.j + child / 2, 2 * place.i + child % 2}, refinements);
        }
    }

    void addLeaf(LevelIndex place, const Box2& box, std::vector<Cell> cells) {
        // A span that lacks less than this share of its area is cut only by the CAD model's tolerance.
        constexpr double wholeShare = 1 - 1e-6;
        Span span{box, place.level, SpanKind::Outside, std::move(cells)};
        for (const Cell& cell : span.cells) {
            span.frame.extend(cell.bounds());
        }
        const int termCount = (degree_ + 1) * (degree_ + 1);
        SpanSplines splines{knotSpanOf(place), {}, Eigen::MatrixXd::Zero(termCount, termCount)};
        for (const Cell& cell : span.cells) {
            const int order = cell.lower.curve || cell.upper.curve ? 2 * degree_ + 3 : degree_ + 2;
            for (const QuadraturePoint& point : quadrature(face_.surface, cell, order)) {
                const SpanTerms terms = spanTerms(degree_, span.frame, point.uv);
                splines.termProducts.noalias() += (point.parameterWeight * terms) * terms.transpose();
                span.area += point.weight;
            }
            for (const QuadraturePoint& point : quadrature(face_.surface, cell, 2)) {
                const SurfacePoint at = face_.surface.evaluate(point.uv);
                span.size =
                    span.size.cwiseMax(Vec2(at.du.norm(), at.dv.norm()).cwiseProduct(span.frame.sizes()));
            }
        }
        if (!span.cells.empty()) {
            span.kind =
                splines.termProducts(0, 0) > wholeShare * box.volume() ? SpanKind::Regular : SpanKind::Cut;
        }
        places_.push_back(place);
        basis_.spans.push_back(std::move(span));
        hierarchy_.spans.push_back(std::move(splines));
    }

    /// Whether all of a function's support that matters has reached the function's level.
    [[nodiscard]] bool fitsItsLevel(LevelIndex function) const {
        std::array<std::array<int, 2>, 2> range{};
        for (int d = 0; d < 2; ++d) {
            const std::vector<int>& spans = knotSpans_[function.level][d];
            const int first = d == 0 ? function.i : function.j;
            range[d] = {static_cast<int>(std::lower_bound(spans.begin(), spans.end(), first) - spans.begin()),
                        static_cast<int>(std::upper_bound(spans.begin(), spans.end(), first + degree_) -
                                         spans.begin())};
        }
        for (int j = range[1][0]; j < range[1][1]; ++j) {
            for (int i = range[0][0]; i < range[0][1]; ++i) {
                LevelIndex place{function.level, j, i};
                while (!tree_.contains(place)) {
                    place = place.ancestor(place.level - 1);
                }
                if (place.level < function.level && basis_.spans[tree_.at(place)].kind != SpanKind::Outside) {
                    return false;
                }
            }
        }
        return true;
    }

    void addFunctions() {
        // A function of the first level that lives only on halved spans is replaced by finer ones; one that
        // lives only outside is listed, as exterior.
        std::map<LevelIndex, bool> replaced;
        for (const auto& [place, span] : tree_) {
            for (int local = 0; local < (degree_ + 1) * (degree_ + 1); ++local) {
                const LevelIndex function = functionOn(place, local);
                if (span != halved && basis_.spans[span].kind != SpanKind::Outside) {
                    active_.emplace(function, 0);
                } else if (place.level == 0) {
                    replaced[function] |= span == halved;
                }
            }
        }
        std::erase_if(active_,
                      [&](const auto& entry) { return entry.first.level > 0 && !fitsItsLevel(entry.first); });
        for (const auto& [function, isReplaced] : replaced) {
            if (!isReplaced) {
                active_.emplace(function, 0);
            }
        }
        for (auto& [function, number] : active_) {
            const auto& [u, v] = hierarchy_.levels[function.level];
            number = static_cast<int>(basis_.functions.size());
            basis_.functions.push_back({function.level,
                                        {function.i, function.j},
                                        {u.anchor(function.i), v.anchor(function.j)},
                                        {Vec2(u.support(function.i).from, v.support(function.j).from),
                                         Vec2(u.support(function.i).to, v.support(function.j).to)}});
        }
    }

    /// Walks from the first level to the span's own, truncating coarse functions and adding each level's own.
    void restrictFunctionsTo(int s) {
        constexpr double truncatedAway = 1e-12;
        const int count = (degree_ + 1) * (degree_ + 1);
        std::vector<std::pair<int, Eigen::VectorXd>> columns;
        for (int level = 0; level <= places_[s].level; ++level) {
            const LevelIndex place = places_[s].ancestor(level);
            if (level > 0) {
                const auto relation = [&](int d) {
                    return twoScale(hierarchy_.levels[level - 1][d], knotSpanOf(place.ancestor(level - 1))[d],
                                    hierarchy_.levels[level][d], knotSpanOf(place)[d]);
                };
                Eigen::MatrixXd refine = tensorProduct(relation(0), relation(1));
                for (int local = 0; local < count; ++local) {
                    if (fitsItsLevel(functionOn(place, local))) {
                        refine.row(local).setZero();
                    }
                }
                for (auto& column : columns) {
                    column.second = refine * column.second;
                }
                std::erase_if(columns,
                              [&](const auto& column) { return column.second.norm() < truncatedAway; });
            }
            for (int local = 0; local < count; ++local) {
                if (const auto found = active_.find(functionOn(place, local)); found != active_.end()) {
                    columns.emplace_back(found->second, Eigen::VectorXd::Unit(count, local));
                }
            }
        }
        Span& span = basis_.spans[s];
        SpanSplines& splines = hierarchy_.spans[s];
        splines.coefficients.resize(count, static_cast<int>(columns.size()));
        for (const auto& [function, column] : columns) {
            splines.coefficients.col(static_cast<int>(span.splines.indices.size())) = column;
            span.splines.indices.push_back(function);
            hierarchy_.spansOfFunction[function].push_back(s);
        }
        const auto powers = [&](int d) {
            return segmentsInPowers(hierarchy_.levels[span.level][d], splines.knotSpan[d],
                                    {span.frame.min()[d], span.frame.max()[d]});
        };
        span.splines.polynomials = tensorProduct(powers(0), powers(1)) * splines.coefficients;
    }

    FaceBasis& basis_;
    const Face& face_;
    const TrimmedRegion& region_;
    bool inPieces_;
    int degree_;
    SplineHierarchy hierarchy_;
    std::vector<std::array<std::vector<int>, 2>> knotSpans_;
    /// Every span of every level: the index of its first piece in the basis, or `halved`.
    std::map<LevelIndex, int> tree_;
    std::vector<LevelIndex> places_;
    std::map<LevelIndex, int> active_;
};

} // namespace

SplineHierarchy buildSplines(FaceBasis& basis, const Face& face, const TrimmedRegion& region) {
    return HierarchyBuilder(basis, face, region, false).build();
}

SplineHierarchy buildSeparateSplines(FaceBasis& basis, const Face& face, const TrimmedRegion& region) {
    SplineHierarchy hierarchy = HierarchyBuilder(basis, face, region, true).build();
    separateSupports(basis, hierarchy);
    return hierarchy;
}

} // namespace selvage

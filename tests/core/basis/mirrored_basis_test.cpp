#include "core/basis/mirrored_basis.h"
#include "core/basis/span_polynomial.h"
#include "core/geometry/trimmed_region.h"
#include "tests/core/shapes.h"

#include <QTest>

#include <numbers>

using namespace selvage;
using namespace selvage::shapes;

namespace {

constexpr double rounding = 1e-11;
constexpr double holeRadius = 0.17;

/// With no symmetry in v.
Face plate() {
    return planarFace(
        {1, 2, 3}, {1, 0, 0}, {0, 0.6, 0.8},
        {polygon({{0, 0.2}, {1, 0.2}, {1, 0.9}, {0, 1.2}}), circle({0.4, 0.55}, holeRadius, true)});
}

FaceBasis refinedBasis(const Face& face, int degree) {
    FaceGrid grid = fitGrid(face, degree, 0.15);
    grid.refinements.emplace_back(Vec2(0.58, 0.6), Vec2(0.63, 0.65));
    return buildBasis(face, grid);
}

Vec2 imageOf(const Vec2& uv) {
    return {uv.x(), -uv.y()};
}

Eigen::VectorXd shapesAt(const FaceBasis& basis, int s, const Vec2& uv) {
    const Span& span = basis.spans[s];
    return span.shapes.polynomials.transpose() * spanTerms(basis.grid.degree(), span.frame, uv);
}

} // namespace

class MirroredBasisTest : public QObject {
    Q_OBJECT

private slots:
    void functionsHaveTheSameValuesAtTheSamePlaces() {
        const Face face = plate();
        for (const int degree : {1, 2, 3}) {
            const FaceBasis basis = refinedBasis(face, degree);
            const FaceBasis image = mirrored(basis);
            for (int k = 0; k < basis.unknownCount(); ++k) {
                const CollocationPoint& point = basis.points[k];
                const Vec2 uv = image.points[k].uv;
                QVERIFY(uv == imageOf(point.uv));
                QVERIFY((shapesAt(image, point.span, uv) - shapesAt(basis, point.span, point.uv)).norm() <
                        rounding);
                for (const int f : basis.spans[point.span].splines.indices) {
                    QVERIFY(std::abs(image.splineValue(f, uv) - basis.splineValue(f, point.uv)) < rounding);
                }
            }
        }
    }

    void cellsCoverTheMirroredFaceWithTheOppositeNormal() {
        const Face face = plate();
        const Face twin = mirrored(face);
        const TrimmedRegion region(twin.loops);
        FaceBasis basis = refinedBasis(face, 2);
        for (Span& span : basis.spans) {
            std::vector<Cell> bands;
            for (const Cell& cell : span.cells) {
                const std::array<Cell, 2> halves = cell.halves(1);
                bands.insert(bands.end(), halves.begin(), halves.end());
            }
            span.cells = bands;
        }
        const std::vector<Cell> cells = basis.cells();
        const std::vector<Cell> images = mirrored(basis).cells();
        double area = 0;
        for (std::size_t c = 0; c < cells.size(); ++c) {
            for (const QuadraturePoint& point : quadrature(twin.surface, images[c], 6)) {
                const SurfacePoint same =
                    face.surface.evaluate(cells[c].at({point.local.x(), 1 - point.local.y()}));
                QVERIFY((point.position - same.position).norm() < rounding);
                QVERIFY((point.normal + same.areaVector().normalized()).norm() < rounding);
                QVERIFY(point.weight > 0);
                QVERIFY(region.contains(point.uv));
                QVERIFY((images[c].locate(point.uv) - point.local).norm() < 1e-6);
                area += point.weight;
            }
        }
        QVERIFY(std::abs(area - (0.85 - std::numbers::pi * holeRadius * holeRadius)) < 1e-6);
    }

    void functionsAreThoseOfTheMirroredKnots() {
        const FaceBasis basis = refinedBasis(plate(), 2);
        const FaceBasis image = mirrored(basis);
        QVERIFY(image.functions.back().level > 0);
        for (const BasisFunction& function : image.functions) {
            KnotVector knots = image.grid.knots[1];
            for (int level = 0; level < function.level; ++level) {
                knots = knots.bisected();
            }
            QVERIFY(std::abs(knots.anchor(function.index[1]) - function.anchor.y()) < rounding);
            QVERIFY(std::abs(knots.support(function.index[1]).from - function.support.min().y()) < rounding);
        }
        QVERIFY(image.grid.refinements[0].contains(Vec2(0.6, -0.62)));
        QVERIFY(mirrored(image.grid).sameAs(basis.grid));
    }
};

QTEST_APPLESS_MAIN(MirroredBasisTest)
#include "mirrored_basis_test.moc"

#include "core/basis/face_basis.h"
#include "core/basis/interpolation.h"
#include "core/basis/span_polynomial.h"
#include "core/geometry/measures.h"
#include "core/geometry/nearest_point.h"
#include "tests/core/shapes.h"

#include <QTest>

#include <random>

using namespace selvage;
using namespace selvage::shapes;

namespace {

const TrimLoop unitSquare = polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}});

FaceGrid uniformGrid(int degree, int spans) {
    return {{KnotVector::uniform(degree, {0, 1}, spans), KnotVector::uniform(degree, {0, 1}, spans)}};
}

KnotVector randomKnots(int degree, int spans, std::mt19937& random) {
    std::uniform_real_distribution<double> jitter(-0.3, 0.3);
    std::vector<double> added;
    for (int i = 1; i < spans; ++i) {
        added.insert(added.end(), degree > 1 && random() % 5 == 0 ? 2 : 1, (i + jitter(random)) / spans);
    }
    return KnotVector::uniform(degree, {0, 1}, 1).withKnots(added);
}

/// The largest error in interpolating a function, over the quadrature points of the face.
template <class Function>
double interpolationError(const Face& face, const FaceBasis& basis, Function exact) {
    Eigen::MatrixXd values(basis.unknownCount(), 1);
    for (int k = 0; k < values.rows(); ++k) {
        values(k) = exact(basis.points[k].uv);
    }
    const Eigen::VectorXd coefficients = interpolate(basis, values);
    double error = 0;
    for (const Span& span : basis.spans) {
        for (const Cell& cell : span.cells) {
            const Eigen::VectorXd polynomial = span.shapes.polynomials * coefficients(span.shapes.indices);
            for (const auto& point : quadrature(face.surface, cell, 3)) {
                const double value = spanTerms(basis.grid.degree(), span.frame, point.uv).dot(polynomial);
                error = std::max(error, std::abs(value - exact(point.uv)));
            }
        }
    }
    return error;
}

double wave(const Vec2& uv) {
    return std::sin(3 * uv.x() + 1) * std::cos(2 * uv.y());
}

} // namespace

#define VERIFY_BELOW(value, limit) QVERIFY2((value) < (limit), qPrintable(QString::number(value)))

class TrimmedBasisTest : public QObject {
    Q_OBJECT
private slots:
    void solidsHaveTheirAreasAndVolumes() {
        const ModelMeasures ball = measure(sphere(2));
        VERIFY_BELOW(std::abs(ball.area / (16 * M_PI) - 1), 1e-7);
        VERIFY_BELOW(std::abs(ball.volume / (32 * M_PI / 3) - 1), 1e-7);
        VERIFY_BELOW(std::abs(measure(cylinder(1, 3)).volume / (3 * M_PI) - 1), 1e-7);
        VERIFY_BELOW(std::abs(measure(box({1, 2, 3})).volume - 6), 1e-12);
    }

    void nearestPointsRespectTheTrim() {
        const Model model = cylinder(1, 3);
        const NearestPointSearch search(model);
        VERIFY_BELOW((search.nearestOn(2, {3, 4, 5}).position - Vec3(0.6, 0.8, 3)).norm(), 1e-4);
        QCOMPARE(search.nearest({0.3, 0.1, 0.2}).on.face, 1);
        VERIFY_BELOW(search.nearest({0.6, -0.8, 1}).distance, 1e-9);
        QCOMPARE(search.within(1e-6, {1, 0, 0}).size(), 2U);
    }

    void holesNearKnotsKeepAreaAndCondition() {
        for (const double gap : {0.0, 1e-12, -1e-12, 1e-8, -1e-8, 1e-4, -1e-4, 1e-2}) {
            // Tangent to knot lines, through their crossings, and inside one span.
            for (const double radius : {0.25, 0.125 * std::sqrt(2), 0.02}) {
                const Vec2 center = radius < 0.1 ? Vec2(0.52, 0.56) : Vec2(0.5, 0.5);
                const Face face = flatFace({unitSquare, circle(center, radius + gap, true)});
                const FaceBasis basis = buildBasis(face, uniformGrid(2, 16));
                const double area = 1 - M_PI * (radius + gap) * (radius + gap);
                VERIFY_BELOW(std::abs(measure(face, basis.cells()).area - area), 1e-6);
                VERIFY_BELOW(conditionNumber(basis), 500);
            }
        }
    }

    void polynomialsSurviveRandomKnotsTrimsAndLevels() {
        std::mt19937 random(7);
        std::uniform_real_distribution<double> unit(0, 1);
        for (int trial = 0; trial < 20; ++trial) {
            const int degree = 1 + trial % 5;
            const TrimLoop outer = polygon(
                {{0, 0}, {0.7 + 0.3 * unit(random), 0}, {1, 0.6}, {0.5 + 0.4 * unit(random), 1}, {0, 0.9}});
            const Face face =
                flatFace({outer, circle({0.3 + 0.1 * unit(random), 0.4}, 0.05 + 0.15 * unit(random), true)});
            FaceGrid grid{{randomKnots(degree, 12, random), randomKnots(degree, 11, random)}};
            if (trial >= 10) {
                const Vec2 corner(0.2 + 0.4 * unit(random), 0.5);
                grid.refinements = {Box2(corner, corner + Vec2(0.02, 0.02))};
            }
            const FaceBasis basis = buildBasis(face, grid);
            QVERIFY(basis.count(FunctionClass::Degenerate) > 0);
            const auto polynomial = [&](const Vec2& uv) {
                return std::pow((uv.x() - 0.2) * (1.3 - uv.y()), degree) + uv.x() - 2;
            };
            VERIFY_BELOW(interpolationError(face, basis, polynomial), 1e-10);
        }
    }

    void localRefinementAddsFewFunctionsAndStaysStable() {
        const Face face = flatFace({unitSquare});
        for (int degree = 1; degree <= 3; ++degree) {
            FaceGrid grid = uniformGrid(degree, 8);
            grid.refinements = {Box2(Vec2(0.3, 0.3), Vec2(0.308, 0.308))};
            const FaceBasis basis = buildBasis(face, grid);
            QCOMPARE(basis.spans[basis.spanAt({0.304, 0.304})].level, 4);
            VERIFY_BELOW(basis.unknownCount(), 300);
            VERIFY_BELOW(interpolationError(face, basis, wave),
                         4 * interpolationError(face, buildBasis(face, uniformGrid(degree, 8)), wave));
        }
    }

    void narrowFacesNeedNoRefinement() {
        std::vector<Face> faces;
        for (const double width : {0.05, 0.005, 0.001}) {
            faces.push_back(flatFace({circle({0.5, 0.5}, 0.5), circle({0.5, 0.5}, 0.5 - width, true)}));
            faces.push_back(flatFace({polygon({{0, 0}, {width, 0}, {1, 1}, {1 - width, 1}})}));
        }
        // A crescent, with two cusps.
        faces.push_back(flatFace({circle({0.5, 0.5}, 0.5), circle({0.55, 0.5}, 0.45, true)}));
        for (const Face& face : faces) {
            for (const int spans : {1, 3, 8}) {
                const FaceBasis basis = buildBasis(face, uniformGrid(2, spans));
                QCOMPARE(basis.treatment, FaceTreatment::Algebraic);
                VERIFY_BELOW(conditionNumber(basis), 1e5);
                VERIFY_BELOW(interpolationError(face, basis, [](const Vec2&) { return 1.0; }), 1e-9);
                VERIFY_BELOW(interpolationError(face, basis, wave), 4.0 / (spans * spans * spans));
            }
        }
    }

    void withoutExtensionASliverRuinsTheCondition() {
        const double trim = 0.5 + 1e-7;
        const Face face = flatFace({polygon({{0, 0}, {trim, 0}, {trim, 1}, {0, 1}})});
        VERIFY_BELOW(conditionNumber(buildBasis(face, uniformGrid(2, 8))), 100);
        QVERIFY(conditionNumber(buildBasis(face, uniformGrid(2, 8), {Stabilization::None})) > 1e10);
    }
};

QTEST_APPLESS_MAIN(TrimmedBasisTest)
#include "trimmed_basis_test.moc"

#include "core/spline/spline_fit.h"

#include <QTest>

#include <cmath>
#include <numbers>
#include <random>

using namespace selvage;

class SplineFitTest : public QObject {
    Q_OBJECT

private slots:
    void curveKeepsItsParameterToTheTolerance() {
        const auto ellipse = [](double t) { return Vec2(3 * std::cos(t), std::sin(t)); };
        int lastDegree = 0;
        for (const double tolerance : {1e-3, 1e-6, 1e-10}) {
            const NurbsCurve curve = fitCurve(ellipse, {-1, 5}, Vec2::Constant(tolerance));
            for (int i = 0; i <= 1000; ++i) {
                const double t = -1 + 0.006 * i;
                QVERIFY((curve.evaluate(t).position - ellipse(t)).cwiseAbs().maxCoeff() < 1.2 * tolerance);
            }
            QVERIFY(curve.knots.degree() > lastDegree);
            lastDegree = curve.knots.degree();
        }
    }

    void polynomialPiecesGetTheirOwnDegree() {
        const auto bent = [](double t) { return Vec2(t, std::abs(t * t * t)); };
        const NurbsCurve curve = fitCurve(bent, {-1, 0, 2}, Vec2::Constant(1e-12));
        QCOMPARE(curve.knots.degree(), 3);
        QCOMPARE(curve.knots.spans().size(), 2U);
    }

    void aLineOfASurfaceMayCrossItsSpansInAnyOrder() {
        const auto folded = [](const Vec2& uv) { return Vec3(uv.x(), uv.y(), uv.x() * std::abs(uv.y())); };
        const NurbsSurface surface = fitSurface(folded, {Breaks{0, 1}, Breaks{-1, 0, 1}}, 1e-12).surface;
        SurfaceLine line(surface, 0.3);
        for (const double v : {0.5, 0.7, -0.2, 0.9}) {
            const SurfacePoint point = line.at(v);
            QVERIFY(point.position.isApprox(folded({0.3, v}), 1e-9));
            QVERIFY(point.du.isApprox(Vec3(1, 0, std::abs(v)), 1e-9));
            QVERIFY(point.dv.isApprox(Vec3(0, 1, std::copysign(0.3, v)), 1e-9));
        }
    }

    void coneIsLinearAlongItsRulings() {
        const auto cone = [](const Vec2& uv) {
            return Vec3(uv.y() * std::cos(uv.x()), uv.y() * std::sin(uv.x()), 2 * uv.y());
        };
        const SurfaceFit fit = fitSurface(cone, {Breaks{0, 2 * std::numbers::pi}, Breaks{0, 1}}, 1e-9);
        QCOMPARE(fit.surface.knots[1].functionCount(), 2);
        std::mt19937 random(1);
        std::uniform_real_distribution<double> unit;
        for (int i = 0; i < 1000; ++i) {
            const Vec2 uv = pointIn(fit.surface.domain(), {unit(random), unit(random)});
            QVERIFY((fit.surface.evaluate(uv).position - cone(uv)).norm() < 1e-9);
        }
    }

    void surfaceThatCannotBeFollowedSaysSo() {
        const auto rippled = [](const Vec2& uv) { return Vec3(uv.x(), uv.y(), std::sin(1e5 * uv.x())); };
        QVERIFY(fitSurface(rippled, {Breaks{0, 1}, Breaks{0, 1}}, 1e-9).error > 0.1);
    }

    void breaksLeaveOutRepeatedAndCrowdedKnots() {
        QCOMPARE(breaksIn({0, 1}, {-1, 0, 1e-12, 0.5, 0.5, 1 - 1e-12, 2}), (Breaks{0, 0.5, 1}));
    }
};

QTEST_APPLESS_MAIN(SplineFitTest)
#include "spline_fit_test.moc"

#include "core/basis/interpolation.h"
#include "core/geometry/measures.h"
#include "core/spline/curve_landmarks.h"
#include "core/verify/verify.h"
#include "io/cad/shells.h"
#include "tests/io/cad/random_solid.h"

#include <QTest>

using namespace selvage;
using cad::Dice;
using cad::randomSolid;

namespace {

/// A corner of the trim, a point where it is tangent to a parameter line, or any point on it.
Vec2 landmarkOf(const Face& face, Dice& dice) {
    const TrimLoop& loop = face.loops[dice.below(face.loops.size())];
    const NurbsCurve& curve = loop[dice.below(loop.size())].curve;
    std::vector<double> parameters{curve.knots.domain().from, curve.knots.domain().at(dice.between(0, 1))};
    for (const int coordinate : {0, 1}) {
        const std::vector<double> turns = turningPoints(curve, coordinate, 1e-6);
        parameters.insert(parameters.end(), turns.begin(), turns.end());
    }
    return curve.evaluate(parameters[dice.below(parameters.size())]).position;
}

/// Equal spans that cover the face, with two knot lines that cross `offset` of a span from a point.
FaceGrid gridNear(const Face& face, const Vec2& point, double offset, int degree) {
    constexpr int spansOnFace = 7;
    const Box2 box = face.surface.domain();
    FaceGrid grid;
    for (const int d : {0, 1}) {
        const double span = box.sizes()[d] / spansOnFace;
        const double knot = point[d] + offset * span;
        const double before = std::ceil((knot - box.min()[d]) / span);
        const double after = std::ceil((box.max()[d] - knot) / span);
        grid.knots[d] = KnotVector::uniform(degree, {knot - before * span, knot + after * span},
                                            static_cast<int>(before + after));
    }
    return grid;
}

Vec3 vectorOf(const gp_XYZ& point) {
    return {point.X(), point.Y(), point.Z()};
}

} // namespace

class RandomSolidsTest : public QObject {
    Q_OBJECT

private slots:
    void trimsBesideKnotsKeepAreaAndConditioning() {
        constexpr double areaTolerance = 1e-4;
        constexpr std::array conditionBound{0.0, 1e3, 1e4, 1e5};

        for (unsigned seed = 1; seed <= 6; ++seed) {
            Dice dice(seed);
            const Model model = cad::imported(randomSolid(dice, 3));
            QVERIFY2(model.closed, qPrintable(QString("seed %1").arg(seed)));
            for (std::size_t f = 0; f < model.faces.size(); ++f) {
                const Face& face = model.faces[f];
                for (const double distance : {0.0, 1e-12, 1e-9, 1e-6, 1e-4, 1e-2}) {
                    const int degree = 1 + static_cast<int>(dice.below(3));
                    const double offset = dice.below(2) == 0 ? distance : -distance;
                    const FaceBasis basis =
                        buildBasis(face, gridNear(face, landmarkOf(face, dice), offset, degree));
                    const double miss = std::abs(measure(face, basis.cells()).area - *face.referenceArea);
                    const double condition = conditionNumber(basis);
                    const QByteArray what =
                        QString::asprintf(
                            "seed %u, face %zu, degree %d, offset %g: area off by %g, condition number %g",
                            seed, f + 1, degree, offset, miss / *face.referenceArea, condition)
                            .toUtf8();
                    QVERIFY2(miss <= areaTolerance * *face.referenceArea + face.areaSlack, what);
                    QVERIFY2(condition <= conditionBound[degree], what);
                }
            }
        }
    }

    void sphericalFaceThatHoldsBothPolesStaysOnItsSide() {
        for (const unsigned seed : {10, 29, 32, 51, 73}) {
            Dice dice(seed);
            const TopoDS_Shape solid = randomSolid(dice, 3);
            for (const cad::Export format : cad::allExports) {
                const Model model = cad::imported(solid, format);
                QVERIFY2(cad::hasVolume(model, volumeOf(solid), 1e-3),
                         qPrintable(QString("seed %1, format %2").arg(seed).arg(static_cast<int>(format))));
            }
        }
    }

    void movingRotatingAndScalingChangeLessThanTheError() {
        for (const unsigned seed : {11, 12}) {
            Dice dice(seed);
            const TopoDS_Shape solid = randomSolid(dice, 2);
            const auto errorAfter = [&](const gp_Trsf& similarity) {
                VerifySettings settings{.physics = seed % 2 == 0 ? Physics::Elasticity : Physics::Potential};
                settings.discretization.size = 6 * similarity.ScaleFactor();
                settings.source = vectorOf(gp_Pnt(22, 17, 9).Transformed(similarity).XYZ());
                return verify(cad::imported(cad::moved(solid, similarity)), settings).error;
            };
            const double error = errorAfter({});
            QVERIFY2(error < 0.01, qPrintable(QString::number(error)));
            for (const double scale : {1e-3, 1.0, 1e3}) {
                gp_Trsf similarity;
                similarity.SetRotation({gp::Origin(), dice.within(1)}, dice.between(0, 3));
                similarity.SetScaleFactor(scale);
                similarity.SetTranslationPart(dice.within(1000 * scale));
                const double changed = errorAfter(similarity);
                QVERIFY2(std::abs(changed - error) <= error,
                         qPrintable(QString::asprintf("seed %u, scale %g: %g against %g", seed, scale,
                                                      changed, error)));
            }
        }
    }
};

QTEST_APPLESS_MAIN(RandomSolidsTest)
#include "random_solids_test.moc"

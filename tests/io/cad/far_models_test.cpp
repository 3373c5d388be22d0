#include "core/geometry/integration_cells.h"
#include "core/solve.h"
#include "core/study/face_selection.h"
#include "core/study/inspection.h"
#include "io/study_file.h"
#include "tests/io/cad/random_solid.h"

#include <QTest>

using namespace selvage;
using cad::Dice;

namespace {

constexpr int allDigits = 17;

Model importedWithDigits(const TopoDS_Shape& shape, cad::Export format, std::optional<int> digits) {
    return importModel(cad::fileWith(cad::exported(shape, format, "MM", digits)));
}

/// What differs between a model and one that should be the same, shifted. Empty if nothing does.
QString differenceOf(const Model& near, const Model& far, const Vec3& shift, Dice& dice) {
    // The far file's own rounding is 2e-9 of the size.
    constexpr double tolerance = 1e-6;
    const ModelMeasures expected = measure(near);
    const Inspection inspection = inspect(far, discretize(far, DiscretizationSettings()));
    const double size = expected.diagonal();
    if (!far.closed || far.faces.size() != near.faces.size() || !inspection.warnings.empty()) {
        return "the faces or the warnings";
    }
    const ModelMeasures actual = measure(far);
    if (std::abs(actual.volume / expected.volume - 1) > 10 * tolerance) {
        return "the volume";
    }
    const NearestPointSearch nearSearch(near);
    const NearestPointSearch farSearch(far);
    const FaceFinder finder(far);
    for (int f = 0; f < std::ssize(far.faces); ++f) {
        if (std::abs(actual.faces[f].area - expected.faces[f].area) >
            tolerance * size * size + near.faces[f].areaSlack) {
            return QString("the area of face %1").arg(f + 1);
        }
        const gp_XYZ random = dice.within(size / 2);
        const Vec3 point(random.X(), random.Y(), random.Z());
        if (std::abs(farSearch.nearestOn(f, point + shift).distance -
                     nearSearch.nearestOn(f, point).distance) > 10 * tolerance * size) {
            return QString("the nearest point of face %1").arg(f + 1);
        }
        if (farSearch.nearestOn(f, nearSearch.nearestOn(f, point).position + shift).distance >
            10 * tolerance * size) {
            return QString("a point on face %1").arg(f + 1);
        }
        const FaceSignature signature = finder.signatureOf(f);
        if (finder.find(std::array<FaceSelector, 2>{signature, FaceNearest{signature.points.back()}}) !=
            std::vector{f}) {
            return QString("the selection of face %1").arg(f + 1);
        }
    }
    return {};
}

/// Holds the block's end at x = -10 and pushes or heats the other. The model has been moved by `shift`.
Study endToEndStudy(Physics physics, const Vec3& shift) {
    const std::vector<FaceSelector> held{FacesInPlane{shift + Vec3(-10, 0, 0), Vec3::UnitX()}};
    const std::vector<FaceSelector> loaded{FacesInPlane{shift + Vec3(10, 0, 0), Vec3::UnitX()}};
    Study study{.physics = physics, .material = {.young = 1000, .poisson = 0.3, .conductivity = 1}};
    if (physics == Physics::Elasticity) {
        study.conditions = {{.type = ConditionType::Fixed, .faces = held},
                            {.type = ConditionType::Force, .faces = loaded, .vector = {30, 10, -20}}};
    } else {
        study.conditions = {{.type = ConditionType::Potential, .faces = held},
                            {.type = ConditionType::Flux, .faces = loaded, .scalar = 1}};
    }
    study.discretization.size = 5;
    study.probes = {{"corner", shift + Vec3(10, 8, 6)}, {"inside", shift + Vec3(-8, -6, -4)}};
    return study;
}

/// The largest relative difference between two solutions' fields at their probes, and their regular peaks.
double differenceOf(const Summary& near, const Summary& far) {
    const auto primary = [](const FieldValue& v) -> Vec3 {
        return v.displacement + v.potential * Vec3::UnitX();
    };
    const auto peak = [](const Summary& summary) {
        return summary.maxRegularVonMises.value_or(summary.maxVonMises).value +
               summary.maxRegularFlux.value_or(summary.maxFlux).value;
    };
    const FieldValue& a = near.probes[1].value;
    const FieldValue& b = far.probes[1].value;
    const Vec3 corner = primary(near.probes[0].value);
    return std::max(
        {(primary(far.probes[0].value) - corner).norm() / corner.norm(),
         ((a.stress - b.stress).norm() + (a.flux - b.flux).norm()) / (a.stress.norm() + a.flux.norm()),
         std::abs(peak(far) - peak(near)) / std::max(peak(near), 1e-300)});
}

} // namespace

class FarModelsTest : public QObject {
    Q_OBJECT

private slots:
    void modelIsTheSameTenMillionSizesAway() {
        for (const unsigned seed : {3, 4, 6, 7, 8, 9}) {
            Dice dice(seed);
            // A part of 28 mm, or a cavern of 28 m.
            const double scale = seed % 3 == 1 ? 1 : 1000;
            gp_Trsf scaling;
            scaling.SetScaleFactor(scale);
            const TopoDS_Shape solid = cad::moved(cad::randomSolid(dice, 3), scaling);
            const gp_XYZ shift = 1e7 * 28 * scale * dice.within(1).Normalized();
            for (const cad::Export format : cad::allExports) {
                const QString difference =
                    differenceOf(importedWithDigits(solid, format, allDigits),
                                 importedWithDigits(cad::shifted(solid, shift), format, allDigits),
                                 {shift.X(), shift.Y(), shift.Z()}, dice);
                QVERIFY2(difference.isEmpty(),
                         qPrintable(QString("seed %1, format %2: ").arg(seed).arg(static_cast<int>(format)) +
                                    difference));
            }
        }
    }

    void resultsAreTheSameTenMillionSizesAway() {
        for (const unsigned seed : {1, 2, 3, 4}) {
            Dice dice(seed);
            const Physics physics = seed % 2 == 0 ? Physics::Elasticity : Physics::Potential;
            const TopoDS_Shape solid = cad::randomSolid(dice, 1);
            const auto solvedAt = [&](const gp_XYZ& shift) {
                return solve(endToEndStudy(physics, {shift.X(), shift.Y(), shift.Z()}),
                             importedWithDigits(cad::shifted(solid, shift), cad::Export::Step, allDigits))
                    .summary;
            };
            const double difference =
                differenceOf(solvedAt({}), solvedAt(1e7 * 28 * dice.within(1).Normalized()));
            QVERIFY2(difference < 1e-3, qPrintable(QString("seed %1: %2").arg(seed).arg(difference)));
        }
    }

    void partsPlacedFarAwayAreFused() {
        const TopoDS_Shape rod = cad::cylinder({{0, 0, 0}, gp::DZ()}, 2000, 5000);
        const gp_Vec site(5e10, 4e10, 3e5);
        gp_Trsf first;
        first.SetTranslation(site);
        gp_Trsf second;
        second.SetTranslation(site + gp_Vec(0, 0, 5000));
        const Model model =
            importedWithDigits(cad::compound({rod.Moved(first), rod.Moved(second)}), cad::Export::Step, {});
        QVERIFY(model.faces.back().body == 0 && cad::hasVolume(model, M_PI * 4e10) &&
                !cad::warnsOf(model, "digits"));
        QVERIFY((measure(model).bounds.center() - Vec3(5e10, 4e10, 305000)).norm() < 10);
    }

    void tooFewDigitsAreReported() {
        const TopoDS_Shape rod = cad::cylinder({{0.123, 0.456, 0.789}, {1, 2, 3}}, 2000, 5000);
        const TopoDS_Shape far = cad::shifted(rod, {5e8, 5.4e9, 3e5});
        for (const cad::Export format : {cad::Export::Step, cad::Export::IgesFaces}) {
            QVERIFY(cad::warnsOf(importedWithDigits(far, format, 10), "too few digits"));
            QVERIFY(importedWithDigits(far, format, 15).warnings.empty());
            QVERIFY(importedWithDigits(rod, format, 8).warnings.empty());
        }
        // Its coordinates are short because they are round.
        QVERIFY(importModel(cad::dataFile("far.step")).warnings.empty());
    }

    void ringInSurveyCoordinatesHasLamesPeak() {
        const Solution solution = solve(readStudy(cad::dataFile("survey-coordinates.json")),
                                        importModel(cad::dataFile("far.step")));
        QVERIFY(std::abs(solution.summary.maxVonMises.value / 231.32 - 1) < 0.005);
    }
};

QTEST_APPLESS_MAIN(FarModelsTest)
#include "far_models_test.moc"

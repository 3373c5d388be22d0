#include "core/results/result_field.h"
#include "core/study/units.h"
#include "tests/refusal.h"

#include <numbers>
#include <random>

using namespace selvage;

class QuantitiesTest : public QObject {
    Q_OBJECT

    static constexpr UnitSystem mm = UnitSystem::Millimeter;
    static constexpr UnitSystem m = UnitSystem::Meter;
    static constexpr UnitSystem in = UnitSystem::Inch;

    static FieldValue stressed(const std::array<double, 6>& components) {
        return {.stress = Stress(components.data())};
    }

private slots:
    void readsNumbersAsPeopleTypeThem() {
        const std::vector<std::pair<const char*, double>> cases{{"0.3", 0.3},
                                                                {"0,3", 0.3},
                                                                {" +0,300 ", 0.3},
                                                                {".5", 0.5},
                                                                {"5.", 5},
                                                                {"2,1E+05", 210000},
                                                                {"\u22121.5", -1.5},
                                                                {"1.500", 1.5},
                                                                {"1,5000", 1.5},
                                                                {"1234,567", 1234.567},
                                                                {"1,234.5", 1234.5},
                                                                {"1.234,567", 1234.567},
                                                                {"1,234,567", 1234567},
                                                                {"210 000", 210000},
                                                                {"210\u202F000,5", 210000.5},
                                                                {"210'000", 210000},
                                                                {"2 %", 0.02}};
        for (const auto& [text, value] : cases) {
            QCOMPARE(parseQuantity(text, Dimension::None, mm), value);
        }
    }

    /// The factors between inch-pound and SI units are those of their definitions.
    void convertsUnits() {
        using enum Dimension;
        const std::vector<std::tuple<const char*, Dimension, UnitSystem, double>> cases{
            {"210 GPa", Pressure, mm, 210000},
            {"210gpa", Pressure, m, 2.1e11},
            {"5 N/mm2", Pressure, mm, 5},
            {"2,5 bar", Pressure, mm, 0.25},
            {"1 ksi", Pressure, mm, 6.894757293168},
            {"30 Msi", Pressure, in, 3e7},
            {"7.85 g/cm^3", Density, mm, 7.85e-9},
            {"7850 kg m-3", Density, m, 7850},
            {"1 lb/in³", Density, m, 27679.90471020},
            {"1 lb/in3", Density, in, 0.0254 / 9.80665},
            {"1 lb", Force, mm, 4.4482216152605},
            {"5 kN", Force, m, 5000},
            {"2 Nm", Moment, mm, 2000},
            {"1 lbf-ft", Moment, in, 12},
            {"1 kN·m", Moment, m, 1000},
            {"2 in", Length, mm, 50.8},
            {"5 µm", Length, mm, 0.005},
            {"-1 g", Acceleration, mm, -9806.65},
            {"9.81 m/s²", Acceleration, mm, 9810},
            {"212 °F", Temperature, in, 100},
            {"300 K", Temperature, m, 26.85},
            {"20°C", Temperature, mm, 20},
            {"52 W/mK", Conductivity, mm, 52},
            {"52 W/m/°C", Conductivity, m, 52},
            {"1 Btu/(h ft °F)", Conductivity, m, 1.730734666371},
            {"750 W/m2K", FilmCoefficient, mm, 0.75},
            {"1 kW/m²", Flux, mm, 1},
            {"3000 rpm", AngularSpeed, mm, 100 * std::numbers::pi},
            {"3000 1/min", AngularSpeed, m, 100 * std::numbers::pi},
            {"50 Hz", AngularSpeed, in, 100 * std::numbers::pi},
            {"26 kN/m^3", PerVolume, mm, 2.6e-5},
            {"2 MPa/mm", PerVolume, m, 2e9},
            {"1728 pcf", PerVolume, in, 1},
            {"0.000012 1/K", Expansion, mm, 1.2e-5},
            {"12 ppm/K", Expansion, m, 1.2e-5},
            {"12 µm/(m K)", Expansion, mm, 1.2e-5},
            {"6.5e-6/°F", Expansion, in, 1.17e-5},
            {"1 rad", Angle, m, 180 / std::numbers::pi}};
        for (const auto& [text, dimension, units, value] : cases) {
            QVERIFY2(std::abs(parseQuantity(text, dimension, units) / value - 1) < 1e-11, text);
        }
        QVERIFY(parseQuantity("210 GPa", Pressure, mm) == 210000);
    }

    void everyLabelMeansItsSystemsUnit() {
        for (int i = 0; i <= static_cast<int>(Dimension::Expansion); ++i) {
            const auto dimension = static_cast<Dimension>(i);
            for (const UnitSystem from : {mm, m, in}) {
                for (const UnitSystem to : {mm, m, in}) {
                    QCOMPARE(parseQuantity(formatQuantity(3, dimension, from), dimension, to),
                             convert(3, dimension, from, to));
                }
            }
        }
    }

    void refusesWhatIsAmbiguousOrWrong() {
        VERIFY_REFUSED(parseQuantity("1,500 N", Dimension::Force, mm), "Write 1500 or 1.500");
        VERIFY_REFUSED(parseQuantity("210,000", Dimension::Pressure, mm), "two ways");
        VERIFY_REFUSED(parseQuantity("50 1/s", Dimension::AngularSpeed, mm), "such as \"rad/s\"");
        VERIFY_REFUSED(parseQuantity("1 1/2 in", Dimension::Length, mm), "not a known unit");
        for (const char* text : {"", "NaN", "inf", "-", ".", "1,2,3", "1 2", "1.2.3", "--1", "MPa"}) {
            VERIFY_REFUSED(parseQuantity(text, Dimension::Pressure, mm), "not a finite number");
        }
        for (const char* text : {"5 kg", "5 mPa", "5 furlong", "5 MPa 3", "0x10", "5 %", "2e", "5 mn/m2"}) {
            VERIFY_REFUSED(parseQuantity(text, Dimension::Pressure, mm), "not a known unit of a pressure");
        }
        VERIFY_REFUSED(parseQuantity("0.3 MPa", Dimension::None, mm), "pure number");
        VERIFY_REFUSED(parseQuantity("1e999", Dimension::None, mm), "too large");
        VERIFY_REFUSED(parseQuantity("1e308 GPa", Dimension::Pressure, m), "too large");
    }

    void formatsNumbers() {
        QCOMPARE(formatNumber(210000), "210000");
        QCOMPARE(formatNumber(2045454.5, 4), "2045000");
        QCOMPARE(formatNumber(2.1e11), "2.1e11");
        QCOMPARE(formatNumber(7.85e-9), "7.85e-9");
        QCOMPARE(formatNumber(-0.0), "0");
        QCOMPARE(formatVector({1e-14, 2, -171.428571}), "(0, 2, -171.43)");
    }

    void convertsAStudy() {
        Study study{.material = {.young = 210000, .poisson = 0.3, .density = 7.85e-9},
                    .gravity = {0, 0, -9810}};
        study.conditions = {
            {.type = ConditionType::Moment, .faces = {FaceNearest{{10, 0, 0}}}, .vector = {0, 0, 5000}},
            {.type = ConditionType::Displacement,
             .faces = {FaceSignature{.area = 100, .points = {{0, 20, 0}}, .normals = {Vec3::UnitX()}}},
             .displacement = {std::nullopt, 2, std::nullopt}}};
        study.discretization.size = 50;
        study.probes = {{"tip", {200, 0, 0}}};
        const Study si = convertUnits(convertUnits(study, in), m);
        QCOMPARE(*si.material.young, 2.1e11);
        QCOMPARE(*si.material.density, 7850.0);
        QCOMPARE(si.gravity.z(), -9.81);
        QCOMPARE(si.conditions[0].vector.z(), 5.0);
        QCOMPARE(std::get<FaceNearest>(si.conditions[0].faces[0]).to.x(), 0.01);
        const auto& signature = std::get<FaceSignature>(si.conditions[1].faces[0]);
        QCOMPARE(signature.area, 1e-4);
        QCOMPARE(signature.points[0].y(), 0.02);
        QCOMPARE(signature.normals[0].x(), 1.0);
        QCOMPARE(*si.conditions[1].displacement[1], 0.002);
        QVERIFY(!si.conditions[1].displacement[0]);
        QCOMPARE(*si.discretization.size, 0.05);
        QCOMPARE(si.probes[0].at.x(), 0.2);
    }

    void stressMeasuresDoNotDependOnTheAxes() {
        std::mt19937 random(1);
        std::normal_distribution<double> normal;
        for (int trial = 0; trial < 100; ++trial) {
            const Mat3 turn =
                Eigen::Quaterniond{normal(random), normal(random), normal(random), normal(random)}
                    .normalized()
                    .matrix();
            const Mat3 t = turn * Vec3(-20, 100, 30).asDiagonal() * turn.transpose();
            const Stress stress = stressed({t(0, 0), t(1, 1), t(2, 2), t(0, 1), t(1, 2), t(2, 0)}).stress;
            QVERIFY(principalStresses(stress).isApprox(Vec3(100, 30, -20), 1e-9));
            QCOMPARE(vonMises(stress), std::sqrt((70 * 70 + 50 * 50 + 120 * 120) / 2.0));
        }
    }

    void factorsAreOneAtFailure() {
        const Material material{.yield = 300, .cohesion = 2, .frictionAngle = 30};
        QCOMPARE(valueOf(ResultField::SafetyFactor, stressed({0, 0, 0, 300 / std::sqrt(3), 0, 0}), material),
                 1.0);
        QCOMPARE(valueOf(ResultField::SafetyFactor, {}, material), maxShownFactor);
        // At 30 degrees, rock confined by s fails under 3 s + 2 sqrt(3) c.
        const double strength = 3 * 5 + 2 * std::sqrt(3) * 2;
        QCOMPARE(valueOf(ResultField::StrengthFactor, stressed({-5, -9, -strength, 0, 0, 0}), material), 1.0);
        QCOMPARE(valueOf(ResultField::StrengthFactor, stressed({10, 10, 10, 0, 0, 0}), material), 0.0);
    }

    void theSafetyFactorLeavesASingularPeakAside() {
        Solution solution{.study = {.material = {.yield = 300}}, .summary = {.maxVonMises = {600}}};
        QCOMPARE(leastSafetyFactor(solution), 0.5);
        solution.summary.peakIsSingular = true;
        solution.summary.maxRegularVonMises = Peak{150};
        QCOMPARE(leastSafetyFactor(solution), 2.0);
    }

    void findsFieldsByKey() {
        const FieldValue value{{1, 2, 3}, Stress::LinSpaced(4, 9), 10, {11, 12, 13}};
        QCOMPARE(valueOf(findResultField("Displacement-Z", {}), value, {}), 3.0);
        QCOMPARE(valueOf(findResultField("stress_yz", {}), value, {}), 8.0);
        QCOMPARE(valueOf(findResultField("flux_y", {.physics = Physics::Potential}), value, {}), 12.0);
        VERIFY_REFUSED(findResultField("flux", {}), "von_mises");
        VERIFY_REFUSED(findResultField("safety_factor", {}), "yield");
    }
};

QTEST_APPLESS_MAIN(QuantitiesTest)
#include "quantities_test.moc"

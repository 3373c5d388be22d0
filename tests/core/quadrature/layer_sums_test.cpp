#include "core/kernel/layer_sums.h"

#include <QTest>

#include <random>

using namespace selvage;

class LayerSumsTest : public QObject {
    Q_OBJECT

    using Number = Lanes<4, double>;
    using Vector = LaneVector<4, double>;

    static Vector spread(const Vec3& v) { return {v.x(), v.y(), v.z()}; }

    template <int Count>
    static Eigen::Vector<double, Count> firstLanes(const std::array<Number, Count>& numbers) {
        return Eigen::Vector<double, Count>::NullaryExpr(
            [&](Eigen::Index k) { return double{numbers[k].values[0]}; });
    }

private slots:
    void theShortSumsAreThoseOfKelvinsMatrices() {
        std::mt19937 generator(11);
        std::uniform_real_distribution<double> any(-1, 1);
        const auto anyVector = [&] { return Vec3{any(generator), any(generator), any(generator)}; };
        for (int trial = 0; trial < 50; ++trial) {
            const KelvinIn<double> kelvin{0.25 * (1 + any(generator))};
            const Vec3 offset = anyVector();
            const Vec3 normal = anyVector().normalized();
            const Vec3 u = anyVector();
            const Vec3 t = anyVector();
            const double weight = 1.5 + any(generator);
            const Separation<4, double> r(spread(offset), spread(normal));
            const Mat3 single = weight * firstLanes<9>(kelvin.singleLayer(r)).reshaped(3, 3).transpose();
            const Mat3 dipole = weight * firstLanes<9>(kelvin.doubleLayer(r)).reshaped(3, 3).transpose();

            const LayerSums<KelvinIn<double>> layers{kelvin};
            const LayerPoint<4, double> point(spread(offset), spread(normal), weight);
            std::array<Number, 3> sums;
            std::array<Number, LayerSums<KelvinIn<double>>::motionSums> ofMotions;
            sums.fill(0.0);
            ofMotions.fill(0.0);
            layers.addDoubleLayer(sums.data(), point, spread(u));
            layers.addSingleLayer(sums.data(), point, spread(t));
            layers.addUnitMotions(ofMotions.data(), point);

            QVERIFY((kelvin.factor * firstLanes<3>(sums)).isApprox(single * t - dipole * u, 1e-10));
            Eigen::Matrix<double, 3, 6> expected;
            expected << dipole, dipole * rotationsAt(offset);
            QVERIFY(layers.ofUnitMotions(kelvin.factor * firstLanes<21>(ofMotions))
                        .reshaped(3, 6)
                        .isApprox(expected, 1e-10));
        }
    }
};

QTEST_APPLESS_MAIN(LayerSumsTest)
#include "layer_sums_test.moc"

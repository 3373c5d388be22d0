#include "core/geometry/face_split.h"
#include "core/geometry/integration_cells.h"
#include "core/geometry/measures.h"
#include "core/geometry/relink.h"
#include "tests/core/closed_shells.h"
#include "tests/core/shapes.h"
#include "tests/core/turned_shapes.h"

#include <QTest>

#include <numeric>
#include <random>

using namespace selvage;

namespace {

constexpr double pi = std::numbers::pi;

struct Cut {
    Model model;
    std::vector<int> inside;
    /// Empty if the model is closed, has its old area, and each piece lies on its own side.
    std::string flaw;

    [[nodiscard]] double area() const { return shapes::areaOf(model, inside); }
};

Cut cut(const Model& whole, const std::vector<LevelSet>& sets) {
    const ModelMeasures before = measure(whole);
    const double tolerance = 1e-6 * before.diagonal();
    std::vector<int> all(whole.faces.size());
    std::iota(all.begin(), all.end(), 0);
    Cut result{whole};
    const ModelSplit split = splitFaces(result.model, all, sets, {tolerance});
    relink(result.model);
    result.flaw = shapes::flawOf(result.model, 50 * tolerance);
    // Integration cells are smooth to this share of their size.
    if (const double change = measure(result.model).area / before.area - 1; std::abs(change) > 1e-4) {
        result.flaw += " The area has changed by " + std::to_string(change);
    }
    for (int f = 0; f < std::ssize(result.model.faces); ++f) {
        if (split.inside[f]) {
            result.inside.push_back(f);
        }
        for (const QuadraturePoint& point : quadrature(result.model.faces[f], 3)) {
            double value = -HUGE_VAL;
            for (const LevelSet& set : sets) {
                value = std::max(value, set.value(point.position));
            }
            if ((split.inside[f] ? value : -value) > 50 * tolerance) {
                result.flaw = "Face " + std::to_string(f) + " is on the wrong side";
            }
        }
    }
    return result;
}

Cut cut(const Model& whole, const Region& region) {
    return cut(whole, levelSetsOf(region));
}

Cut cutBelow(const Model& whole, const Vec3& point, const Vec3& normal) {
    return cut(whole, std::vector{LevelSet::plane(point, normal)});
}

} // namespace

#define VERIFY_CUT(expression, exact, faceCount)                                                             \
    do {                                                                                                     \
        const Cut made = expression;                                                                         \
        QVERIFY2(made.flaw.empty(), made.flaw.c_str());                                                      \
        QVERIFY2(std::abs(made.area() - (exact)) <= 2e-6 * (exact),                                          \
                 qPrintable(QString::number(made.area(), 'g', 10)));                                         \
        QCOMPARE(std::ssize(made.model.faces), faceCount);                                                   \
    } while (false)

class FaceSplitTest : public QObject {
    Q_OBJECT

private slots:
    void patchesOnFlatFacesHaveTheirAreas() {
        const Model block = shapes::box({10, 6, 4});
        VERIFY_CUT(cut(block, SphereRegion{{3, 3, 4}, 2}), 4 * pi, 7);
        VERIFY_CUT(cut(block, SphereRegion{{3.3, 2.1, 4}, 0.01}), 1e-4 * pi, 7);
        VERIFY_CUT(cut(block, SphereRegion{{3.3, 0, 4}, 0.01}), 1e-4 * pi, 8);
        VERIFY_CUT(cut(block, SphereRegion{{0, 0, 0}, 2}), 3 * pi, 9);
        VERIFY_CUT(cut(block, CylinderRegion{{5, 3, 2}, {3, 0, 4}, 1}), 2 * pi / 0.8, 8);
        VERIFY_CUT(cut(block, BoxRegion{{1, 1, 3}, {4, 3, 5}}), 6, 7);
        VERIFY_CUT(cut(shapes::moved(block, {4e6, 1e6, 0}), SphereRegion{{4e6 + 3, 1e6 + 3, 4}, 2}), 4 * pi,
                   7);
    }

    void whatLiesInTheOutlineIsInside() {
        const Model block = shapes::box({10, 6, 4});
        VERIFY_CUT(cut(block, BoxRegion{{0, 0, 0}, {10, 6, 4}}), 248, 6);
        VERIFY_CUT(cut(block, BoxRegion{{2, 0, 4}, {5, 6, 4}}), 18, 8);
        VERIFY_CUT(cut(block, BoxRegion{{0, 0, 4}, {5, 3, 9}}), 15, 7);
        VERIFY_CUT(cut(block, SphereRegion{{5, 3, 4}, 3}), 9 * pi, 7);
        VERIFY_CUT(cut(block, SphereRegion{{5, 3, 6}, 2}), 0, 6);
        VERIFY_CUT(cut(shapes::cylinder(2, 5), CylinderRegion{{0, 0, 1}, {0, 0, 1}, 2}), 28 * pi, 3);
        VERIFY_CUT(cutBelow(block, {0, 0, 0}, {6, -10, 0}), 124, 8);
    }

    void seamsAndPolesAreCutThrough() {
        const Model ball = shapes::sphere(2);
        VERIFY_CUT(cutBelow(ball, {0, 0, 1}, {0, 0, 1}), 12 * pi, 2);
        VERIFY_CUT(cutBelow(ball, {0, 0, 0}, {0, 0, 1}), 8 * pi, 2);
        VERIFY_CUT(cutBelow(ball, {0, 0, 0}, {0, 1, 0}), 8 * pi, 2);
        VERIFY_CUT(cutBelow(ball, {0, 0, 0}, {1, 0.3, 0}), 8 * pi, 3);
        VERIFY_CUT(cutBelow(ball, {0, 0, 2}, {0, 0, 1}), 16 * pi, 1);
        VERIFY_CUT(cutBelow(ball, {0, 0, 2}, {-4, 0, 3}), 4 * pi * 3.2, 2);
        // The part of a sphere within a distance of one of its points has the area of a disc of that radius.
        VERIFY_CUT(cut(ball, SphereRegion{{2, 0, 0}, 1}), pi, 3);
        VERIFY_CUT(cut(ball, SphereRegion{{0, 1.2, 1.6}, 0.5}), pi / 4, 2);
        VERIFY_CUT(cutBelow(shapes::cylinder(2, 5), {0, 0, 0}, {0, 1, 0}), 14 * pi, 6);
        VERIFY_CUT(cutBelow(shapes::tube(3, 1, 4), {0, 0, 2}, {0.2, 0.3, 1}), 25 * pi, 6);
    }

    void aCutBendsAtACrease() {
        // The top's second half is covered by a quarter of the range of u.
        Model block = shapes::box({10, 6, 4});
        Face& top = block.faces[5];
        top.surface.knots[0] = KnotVector(1, {0, 0, 0.75, 1, 1});
        top.surface.controlPoints.insert(top.surface.controlPoints.begin() + 3, {5, 6, 4, 1});
        top.surface.controlPoints.insert(top.surface.controlPoints.begin() + 1, {5, 0, 4, 1});
        top.creases[0] = {{0.75, 0}};
        VERIFY_CUT(cut(block, SphereRegion{{4, 3, 4}, 2}), 4 * pi, 7);
        VERIFY_CUT(cut(block, SphereRegion{{5, 3, 4}, 2}), 4 * pi, 7);
        VERIFY_CUT(cutBelow(block, {5, 3, 2}, {1, 2, 0}), 124, 10);
    }

    void aCircleNeedsFewCells() {
        const Cut made = cut(shapes::box({10, 10, 4}), SphereRegion{{4, 5, 4}, 2});
        const Face circle = shapes::flatFace({shapes::circle({0.4, 0.5}, 0.2)});
        QVERIFY(integrationCells(made.model.faces[made.inside.at(0)]).size() <=
                integrationCells(circle).size() + 2);
    }

    void aSliverStaysWithItsNeighbor() {
        const Face mantle = shapes::cylinder(2, 5).faces[0];
        const std::array justPastTheSeam{LevelSet::plane({0, 0, 0}, {-0.005, 1, 0})};
        QCOMPARE(splitFace(mantle, justPastTheSeam, {1e-5}).size(), 3U);
        QCOMPARE(splitFace(mantle, justPastTheSeam, {1e-5, 3e-3}).size(), 2U);
    }

    void anyCutsLeaveAClosedModel() {
        std::mt19937 random(7);
        const auto between = [&](double low, double high) {
            return low + (high - low) * random() / std::mt19937::max();
        };
        const auto anywhere = [&](const Box3& box) {
            Vec3 point;
            for (int c = 0; c < 3; ++c) {
                point[c] = between(box.min()[c], box.max()[c]);
            }
            return point;
        };
        const std::array models{shapes::sphere(2), shapes::cylinder(2, 3),
                                shapes::plateWithHole({8, 6, 2}, 1.5), shapes::hemisphere(3, 0.5)};
        for (int trial = 0; trial < 8; ++trial) {
            Model model = models[trial % models.size()];
            const Box3 bounds = measure(model).bounds;
            for (int again = 0; again < 2; ++again) {
                const Vec3 center = anywhere(bounds);
                const Vec3 reach = anywhere({Vec3::Constant(0.5), Vec3::Constant(2.5)});
                const std::array<Region, 3> regions{
                    SphereRegion{center, reach.x()}, BoxRegion{center - reach, center + reach},
                    CylinderRegion{center, anywhere({-Vec3::Ones(), Vec3::Ones()}), reach.x() / 2}};
                Cut made = cut(model, regions[(trial + again) % regions.size()]);
                QVERIFY2(made.flaw.empty(), (made.flaw + " in trial " + std::to_string(trial)).c_str());
                model = std::move(made.model);
            }
        }
    }
};

QTEST_APPLESS_MAIN(FaceSplitTest)
#include "face_split_test.moc"

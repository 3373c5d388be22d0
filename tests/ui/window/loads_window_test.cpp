#include "core/study/condition_kinds.h"
#include "io/study_file.h"
#include "tests/io/cad/cad_files.h"
#include "tests/ui/window_driver.h"

#include <QTest>

#include <numbers>

namespace selvage {
namespace {

/// 60 by 20 by 10, with a hole of radius 5 at x = 10 and at x = 50.
QString writeLink(WindowDriver& user) {
    TopoDS_Shape link = cad::box({0, 0, 0}, {60, 20, 10});
    for (const double x : {10, 50}) {
        link = cad::cut(link, cad::cylinder({{x, 10, -1}, {0, 0, 1}}, 5, 12));
    }
    return user.write("link.step", cad::exported(link));
}

/// On the side of a hole that the isometric view sees.
Vec3 inHoleAt(double x) {
    return {x - 3, 14, 7};
}

void solveCoarsely(WindowDriver& user) {
    user.clickTreeRow("Accuracy");
    user.enter("Span size", "30");
    user.solve();
}

double areaOf(const Patches& patches) {
    double area = 0;
    for (const SharedPatch& patch : patches) {
        for (std::size_t i = 0; i < patch->indices.size(); i += 3) {
            const auto corner = [&](int k) { return patch->positions[patch->indices[i + k]]; };
            area += (corner(1) - corner(0)).cross(corner(2) - corner(0)).norm() / 2;
        }
    }
    return area;
}

} // namespace

class LoadsWindowTest : public QObject {
    Q_OBJECT

private slots:
    void setsUpAPinABearingAndTwoLoadCases() {
        WindowDriver user;
        user.open(writeLink(user));
        Workspace& workspace = user.workspace();
        user.clickModel(inHoleAt(10));
        user.click("Pin");
        user.click("Tangential");
        user.clickModel(inHoleAt(50));
        user.click("Bearing");
        user.enter("X", "2 kN");
        user.enter("Name", "Pull");
        user.clickModel(inHoleAt(50));
        user.click("Bearing");
        user.enter("Magnitude", "300");
        user.choose("Direction", "+Y");
        user.enter("Name", "Side");
        user.click("Load case");
        user.enter("Case 1: Side", "off");
        user.click("Add a case");
        user.enter("Case 2: Pull", "-0,5");
        user.enter("Case 2: name", "Reversed");
        QVERIFY(
            (workspace.study().loadCases ==
             std::vector<LoadCase>{{"Case 1", {{"Pull", 1}}}, {"Reversed", {{"Pull", -0.5}, {"Side", 1}}}}));
        solveCoarsely(user);
        QCOMPARE(workspace.error(), QString());

        const auto whole = workspace.results().whole();
        std::vector<double> largest;
        for (const auto& [name, load] :
             {std::pair{"Case 1", Vec3(2000, 0, 0)}, {"Reversed", Vec3(-1000, 300, 0)}}) {
            user.choose("Case", name);
            user.settle();
            QVERIFY((workspace.solution()->summary.conditions[0].force + load).norm() < 0.01 * load.norm());
            QVERIFY(user.viewport().scene().title.contains(name));
            largest.push_back(user.viewport().scene().legend->most);
        }
        QVERIFY(largest[0] != largest[1]);
        user.choose("Case", "Envelope of all");
        user.settle();
        QCOMPARE(user.viewport().scene().legend->most, std::max(largest[0], largest[1]));
        user.choose("Case", "Which case is worst");
        user.settle();
        QCOMPARE(user.viewport().scene().key.back().text, "Reversed");
        QVERIFY(workspace.results().whole() == whole);

        // A new name follows into the cases and leaves the result standing; a deleted load leaves them.
        user.clickTreeRow("Pull");
        user.enter("Name", "Rod");
        QCOMPARE(workspace.study().loadCases[1].factors[0].load, "Rod");
        QVERIFY(workspace.staleness() == Staleness::Fresh);
        const Study named = workspace.study();
        workspace.saveAs(user.file("link.json").toStdString());
        user.clickTreeRow("Side");
        user.press(Qt::Key_Delete);
        QCOMPARE(workspace.study().loadCases[1].factors.size(), 1);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(workspace.study() == named);

        user.restart();
        user.open(user.file("link.json"));
        QVERIFY(user.workspace().study() == named);
        QVERIFY(user.workspace().staleness() == Staleness::Fresh);
        QCOMPARE(user.workspace().results().variantCount(), 2);
    }

    void picksPlacesAndDirectionsFromTheModel() {
        WindowDriver user;
        user.open(writeLink(user));
        const Study& study = user.workspace().study();
        user.clickModel({60, 10, 5});
        user.click("Force");
        user.enter("Magnitude", "100");
        QVERIFY(study.conditions[0].vector.isApprox(Vec3(-100, 0, 0)));
        user.click("Pick Direction");
        user.clickModel({60, 10, 9.9});
        QVERIFY(study.conditions[0].vector.isApprox(Vec3(0, 100, 0)));
        user.click("Acts at a point");
        user.click("Pick Acts at");
        user.clickModel(inHoleAt(10));
        QVERIFY((*study.conditions[0].at - Vec3(10, 10, 5)).norm() < 1e-3);
        user.enter("Acts at", "10; 10; 8 cm");
        QCOMPARE(study.conditions[0].at->z(), 80.0);

        user.clickInMenu("Loads", "Spin");
        user.enter("Speed", "3000 rpm");
        user.click("Pick Axis");
        user.clickModel({55.1, 10, 10});
        QVERIFY(std::abs(study.spin->speed - 100 * std::numbers::pi) < 1e-9);
        QVERIFY((study.spin->point - Vec3(50, 10, 10)).norm() < 1e-2 &&
                study.spin->axis.isApprox(Vec3::UnitZ(), 1e-4));

        user.click("Wall line");
        user.clickModel({30, 10, 10});
        QVERIFY((study.lines.at(0).to - study.lines[0].from).isApprox(Vec3(0, 0, -10), 1e-6));

        user.clickModel(inHoleAt(10));
        user.press(Qt::Key_T, Qt::ShiftModifier);
        QCOMPARE(user.workspace().view().selectedFaces.size(), 2);
        user.click("Pin");
        user.solve();
        QVERIFY(user.workspace().error().contains("one axis"));
    }

    void dragsARegionAndLoadsOnlyThat() {
        WindowDriver user;
        user.open(user.write("block.step", cad::exported(cad::box({0, 0, 0}, {40, 30, 20}))));
        user.clickModel({40, 15, 10});
        user.click("Fixed");
        user.clickModel({20, 15, 20});
        user.click("Pressure");
        user.enter("Value", "2");
        user.choose("Acts on", "The part in a sphere");
        user.click("Drag it on the face");
        user.drag(user.pixelOf({15, 15, 20}), user.pixelOf({23, 15, 20}));
        const auto ball = std::get<SphereRegion>(*user.workspace().study().conditions[1].within);
        QVERIFY((ball.center - Vec3(15, 15, 20)).norm() < 0.3 && std::abs(ball.radius - 8) < 0.3);
        const double disc = std::numbers::pi * ball.radius * ball.radius;
        QVERIFY(std::abs(areaOf(user.workspace().conditions()[1].shape.area) / disc - 1) < 0.005);
        user.enter("Radius", "-1");
        QVERIFY(user.textIn("propertyEditor").contains("The radius"));
        user.press(Qt::Key_Escape);
        solveCoarsely(user);
        QCOMPARE(user.workspace().error(), QString());
        QVERIFY(std::abs(user.workspace().solution()->summary.conditions[0].force.z() / (2 * disc) - 1) <
                0.01);
    }

    void everyKindHasAFormAndSurvivesAFile() {
        WindowDriver user;
        user.open(writeLink(user));
        for (const ConditionKind& kind : conditionKinds()) {
            user.workspace().document().edit("Change the analysis", [&](Study& study) {
                study.physics = kind.physics;
                study.domain = Domain::Exterior;
            });
            user.clickModel(inHoleAt(10));
            user.window().findChild<QAction*>(kind.keyword)->trigger();
            QVERIFY2(user.textIn("propertyEditor").contains(kind.hint), kind.keyword);
            user.press(Qt::Key_Escape);
        }
        const Study study = user.workspace().study();
        QCOMPARE(study.conditions.size(), conditionKinds().size());
        QVERIFY(parseStudy(formatStudy(study)) == study);
    }
};

} // namespace selvage

QTEST_MAIN(selvage::LoadsWindowTest)
#include "loads_window_test.moc"

#include "io/study_file.h"
#include "tests/ui/window_driver.h"
#include "ui/inspector/parameter_view.h"
#include "ui/plot/table_view.h"
#include "ui/scene/wording.h"

#include <QComboBox>
#include <QLabel>
#include <QTabBar>
#include <QTest>
#include <set>

namespace selvage {
namespace {

/// To an accuracy that is quick to reach.
void solveExample(WindowDriver& user, const QString& name, double accuracy) {
    Study study = readAnchoredStudy(SELVAGE_SOURCE_DIR "/resources/examples/" + name.toStdString() + ".json");
    study.discretization.accuracy = accuracy;
    study.discretization.peakAccuracy.reset();
    study.probes.clear();
    user.open(user.write(name + ".json", formatStudy(study)));
    user.solve();
}

void clickInspectorTab(WindowDriver& user, int index) {
    const QTabBar* tabs = user.widget("basisHeader").parentWidget()->findChild<QTabBar*>();
    user.clickAt(*tabs, tabs->tabRect(index).center());
}

/// Three for each function in the table of all faces, and for each on the distant ground, which it leaves
/// out.
int unknownsInTheTable(WindowDriver& user) {
    clickInspectorTab(user, 1);
    const auto& table = static_cast<TableView&>(user.widget("faces"));
    user.waitUntil([&] { return table.rowCount() > 0; }, "the table of faces");
    const std::vector<double> functions = table.table().numbers("Functions");
    const LoadedBasis& basis = *user.workspace().bases().basis();
    int count = static_cast<int>(std::accumulate(functions.begin(), functions.end(), 0.0));
    for (std::size_t face = 0; face < basis.model->faces.size(); ++face) {
        count += basis.model->faces[face].role == FaceRole::Distant
                     ? basis.discretization->faces[face].unknownCount()
                     : 0;
    }
    clickInspectorTab(user, 0);
    return 3 * count;
}

void verifySolvedBasis(WindowDriver& user, int unknowns) {
    user.settle();
    QVERIFY2(user.viewport().scene().notes.join(' ').contains("As solved"),
             qPrintable(user.viewport().scene().notes.join(' ')));
    QVERIFY2(user.textIn("basisHeader").contains("= " + countText(unknowns, "unknown")),
             qPrintable(user.textIn("basisHeader")));
    QCOMPARE(unknownsInTheTable(user), unknowns);
}

std::set<int> facesWithAnchors(const Scene& scene) {
    std::set<int> faces;
    for (const Layer& layer : scene.layers) {
        for (const SharedPatch& patch : layer.primitive > Primitive::Lines ? layer.patches : Patches()) {
            faces.insert(patch->face);
        }
    }
    faces.erase(-1);
    return faces;
}

} // namespace

class SolvedBasisWindowTest : public QObject {
    Q_OBJECT

private slots:
    void showsEachPassOfTheLeverAndLeavesItsResultAlone() {
        WindowDriver user;
        solveExample(user, "lever", 0.01);
        Workspace& workspace = user.workspace();
        const Study study = workspace.study();
        const Solution solution = *workspace.solution();
        QVERIFY(solution.faces.size() > workspace.model()->model->faces.size() &&
                solution.summary.history.size() > 1);
        user.click("Basis at hot spot 1");
        verifySolvedBasis(user, solution.summary.unknowns);
        const int face = solution.summary.hotSpots.at(0).face;
        QCOMPARE(facesWithAnchors(user.viewport().scene()), std::set{face});

        user.choose("Colour", "Estimated error");
        user.settle();
        QVERIFY(user.viewport().scene().legend.value().logarithmic);
        QTest::keyClick(&user.widget("Pass"), Qt::Key_Home);
        verifySolvedBasis(user, solution.summary.history.front().unknowns);
        QTest::keyClick(&user.widget("Pass"), Qt::Key_End);
        user.choose("Colour", "Hierarchical level");

        // The flat side, beside a bore, has degenerate functions.
        user.click("Result");
        // The close-up of the hot spot may not show it.
        user.press(Qt::Key_0);
        user.settle();
        user.press(Qt::Key_B);
        user.clickModel({55, 0, user.workspace().model()->shape.bounds.max().z()});
        QVERIFY(workspace.view().mode == Mode::Basis);
        const auto& space = static_cast<ParameterView&>(user.widget("parameter-space"));
        const std::vector<BasisFunction>& functions = space.face()->basis->functions;
        const auto degenerate = std::ranges::find(functions, FunctionClass::Degenerate, &BasisFunction::kind);
        QVERIFY(degenerate != functions.end());
        user.clickAt(space, space.positionOf(degenerate->anchor).toPoint());
        user.settle();
        QVERIFY(static_cast<QLabel&>(user.widget("explanation")).text().contains("In the result it carries"));
        const double part = user.viewport().scene().legend.value().most;
        QVERIFY(part > 0 && part < 1.1 * solution.summary.maxDisplacement.value);

        user.enter("size", "9");
        user.click("finer");
        user.choose("degree", "Degree 1");
        user.choose("stabilization", "No extension");
        user.settle();
        QCOMPARE(space.face()->basis->grid.degree(), 1);
        QVERIFY(workspace.study() == study && workspace.staleness() == Staleness::Fresh &&
                !workspace.document().isModified());
        user.click("End the preview");
        verifySolvedBasis(user, solution.summary.unknowns);
        user.enter("size", "9");
        user.click("Adopt it");
        QVERIFY(workspace.study().discretization.size == 9 &&
                workspace.staleness() == Staleness::StudyChanged);
    }

    void showsTheBushedLugWithItsJoint() {
        WindowDriver user;
        solveExample(user, "bushed-lug", 0.1);
        user.click("Basis");
        verifySolvedBasis(user, user.workspace().solution()->summary.unknowns);
        const auto& faces = static_cast<QComboBox&>(user.widget("face"));
        user.choose("face", faces.itemText(faces.findText("joint", Qt::MatchContains)));
        user.settle();
        QVERIFY(user.workspace()
                    .solution()
                    ->model->faces.at(*facesWithAnchors(user.viewport().scene()).begin())
                    .twin >= 0);
    }

    void showsEachStageOfTheStationWithItsGround() {
        WindowDriver user;
        solveExample(user, "station", 0.3);
        user.click("Basis");
        const std::vector<Solution>& stages = user.workspace().results().whole()->solution->variants;
        verifySolvedBasis(user, stages.at(2).summary.unknowns);
        QVERIFY(static_cast<QComboBox&>(user.widget("face")).findText("Ground", Qt::MatchStartsWith) >= 0);
        user.choose("Of", "Shaft");
        verifySolvedBasis(user, stages.at(0).summary.unknowns);
        QVERIFY(user.workspace().staleness() == Staleness::Fresh);
    }
};

} // namespace selvage

QTEST_MAIN(selvage::SolvedBasisWindowTest)
#include "solved_basis_window_test.moc"

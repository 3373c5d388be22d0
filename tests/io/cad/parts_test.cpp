#include "core/geometry/measures.h"
#include "core/geometry/nearest_point.h"
#include "io/cad/model_archive.h"
#include "tests/io/cad/cad_files.h"

#include <QTest>

#include <numbers>

using namespace selvage;
using cad::Export;

namespace {

Model partsOf(const std::vector<TopoDS_Shape>& solids, Export format = Export::Step) {
    return cad::imported(cad::compound(solids), format, {.parts = true});
}

std::string geometryOf(Face face) {
    for (TrimLoop& loop : face.loops) {
        for (TrimCurve& trim : loop) {
            trim.neighbor = -1;
        }
    }
    face.part = 0;
    face.twin = -1;
    return archiveModel({.faces = {face}});
}

/// What is wrong with a model whose parts should have these volumes. Empty if nothing is.
QString faultOf(const Model& model, const std::vector<double>& volumes) {
    if (!model.closed || model.parts.size() != volumes.size()) {
        return QString("It is open, or has %1 parts").arg(model.parts.size());
    }
    const ModelMeasures measures = measure(model);
    const NearestPointSearch search(model);
    std::vector<double> enclosed(volumes.size());
    for (int f = 0; f < std::ssize(model.faces); ++f) {
        const Face& face = model.faces[f];
        enclosed.at(face.part) += measures.faces[f].volume;
        if (face.twin > f && (model.faces[face.twin].twin != f || model.faces[face.twin].part == face.part ||
                              geometryOf(model.faces[face.twin]) != geometryOf(mirrored(face)))) {
            return QString("The twin of face %1 is not its mirror").arg(f);
        }
        for (const TrimLoop& loop : face.loops) {
            for (const TrimCurve& trim : loop) {
                const Vec3 point = face.surface.evaluate(trim.curve.start()).position;
                if (trim.kind == EdgeKind::Shared &&
                    (model.faces.at(trim.neighbor).part != face.part ||
                     search.nearestOn(trim.neighbor, point).distance > 1e-4)) {
                    return QString("Face %1 has a false neighbour").arg(f);
                }
            }
        }
    }
    for (std::size_t p = 0; p < volumes.size(); ++p) {
        if (std::abs(enclosed[p] / volumes[p] - 1) > 1e-4 ||
            std::abs(model.parts[p].volume / volumes[p] - 1) > 5e-3) {
            return QString("Part %1 encloses %2 and states %3")
                .arg(p)
                .arg(enclosed[p])
                .arg(model.parts[p].volume);
        }
    }
    return {};
}

bool jointHasArea(const Model& model, int first, int second, double expected) {
    double area = 0;
    for (const Face& face : model.faces) {
        if (face.part == first && face.twin >= 0 && model.faces[face.twin].part == second) {
            area += measure(face).area;
        }
    }
    return std::abs(area - expected) <= 1e-4 * expected;
}

TopoDS_Shape baseBlock() {
    return cad::box({0, 0, 0}, {10, 10, 10});
}

} // namespace

class PartsTest : public QObject {
    Q_OBJECT

private slots:
    void aPostIsImprintedOnItsPad() {
        const TopoDS_Shape post = cad::cylinder(gp_Ax2({5, 5, 10}, gp::DZ()), 2, 6);
        for (const Export format : cad::allExports) {
            const Model model = partsOf({baseBlock(), post}, format);
            QCOMPARE(faultOf(model, {1000, 24 * std::numbers::pi}), "");
            QVERIFY(jointHasArea(model, 0, 1, 4 * std::numbers::pi));
            QCOMPARE(model.faces.back().body, 0);
            QVERIFY(model.warnings.empty());
        }
    }

    void threeMeetAlongAnEdgeAndAFourthStandsApart() {
        const Model model = partsOf({baseBlock(), cad::box({0, 0, 30}, {1, 2, 33}),
                                     cad::box({10, 0, 0}, {14, 10, 4}), cad::box({10, 0, 4}, {15, 10, 12})});
        QCOMPARE(faultOf(model, {1000, 6, 160, 400}), "");
        QVERIFY(jointHasArea(model, 0, 2, 40) && jointHasArea(model, 0, 3, 60) &&
                jointHasArea(model, 2, 3, 40));
        for (const Face& face : model.faces) {
            QCOMPARE(face.body, face.part == 1 ? 1 : 0);
            QCOMPARE(model.parts[face.part].solids, std::vector{face.part});
        }
    }

    void aPinFillsPartOfItsHoleWhereverTheSeamsLie() {
        const TopoDS_Shape drilled =
            cad::cut(baseBlock(), cad::cylinder(gp_Ax2({5, 5, -1}, gp::DZ()), 2, 12));
        const Model model = partsOf({drilled, cad::cylinder(gp_Ax2({5, 5, 4}, gp::DZ(), {1, 2, 0}), 2, 9)});
        QCOMPARE(faultOf(model, {1000 - 40 * std::numbers::pi, 36 * std::numbers::pi}), "");
        QVERIFY(jointHasArea(model, 0, 1, 24 * std::numbers::pi));
    }

    void aSolidWithinAnotherDisplacesIt() {
        const TopoDS_Shape ball = cad::sphere({5, 5, 5}, 3);
        for (const TopoDS_Shape& outer : {baseBlock(), cad::cut(baseBlock(), ball)}) {
            const Model model = partsOf({cad::shifted(ball, {0, 0, 0}), outer});
            QCOMPARE(faultOf(model, {36 * std::numbers::pi, 1000 - 36 * std::numbers::pi}), "");
            QCOMPARE(model.parts[0].solids, std::vector{0});
            QVERIFY(jointHasArea(model, 0, 1, 36 * std::numbers::pi));
        }
    }

    void anOverlapIsAPartOfBoth() {
        const Model model = partsOf({baseBlock(), cad::box({8, 2, 2}, {14, 5, 5})});
        QCOMPARE(faultOf(model, {982, 36, 18}), "");
        QCOMPARE(model.parts[2].solids, (std::vector{0, 1}));
        QCOMPARE(partName(model, 2), "the overlap of part 1 and part 2");
        const Model twice = partsOf({baseBlock(), baseBlock()});
        QCOMPARE(faultOf(twice, {1000}), "");
        QCOMPARE(twice.parts[0].solids, (std::vector{0, 1}));
    }

    void roundingNeitherPartsNorOverlapsAJoint() {
        for (const double gap : {1e-5, -1e-5, -1e-4}) {
            const Model model = partsOf({baseBlock(), cad::box({10 + gap, 2, 2}, {20, 8, 8})});
            QCOMPARE(faultOf(model, {1000, 360}), "");
            QVERIFY(jointHasArea(model, 0, 1, 36));
        }
        QCOMPARE(partsOf({baseBlock(), cad::box({10.01, 2, 2}, {20, 8, 8})}).faces.back().body, 1);
    }

    void aChosenBodyKeepsItsNumber() {
        const Model model = cad::imported(cad::compound({baseBlock(), cad::box({10, 0, 0}, {12, 10, 10})}),
                                          Export::Step, {.body = 2, .unit = "cm", .parts = true});
        QCOMPARE(faultOf(model, {2e5}), "");
        QCOMPARE(partName(model, 0), "part 2");
    }

    void anOpenModelHasNoParts() {
        std::vector<TopoDS_Shape> faces = cad::looseFaces(baseBlock());
        faces.pop_back();
        const Model model = partsOf(faces, Export::IgesFaces);
        QVERIFY(!model.closed && model.parts.empty());
    }

    void archiveKeepsPosedPartsAndRefusesFalseIndices() {
        Model model = partsOf({baseBlock(), cad::box({10, 0, 0}, {12, 10, 10})});
        model.parts[1].name = "Крышка";
        model.faces[0].part = surroundingRock;
        model.faces[0].origin = 500;
        model.faces[0].role = FaceRole::Distant;
        const Model back = restoreModel(archiveModel(model));
        QCOMPARE(back.parts[1].name, "Крышка");
        QCOMPARE(back.parts[1].volume, 200.0);
        QVERIFY(back.faces[0].part == surroundingRock && back.faces[0].origin == 500 &&
                back.faces[0].role == FaceRole::Distant);
        QVERIFY(jointHasArea(back, 1, 0, 100));
        const std::vector<std::function<void(Model&)>> damages{
            [](Model& m) { m.faces[0].part = 2; },        [](Model& m) { m.faces[0].part = -2; },
            [](Model& m) { m.faces[0].twin = 0; },        [](Model& m) { m.faces[0].twin = 3; },
            [](Model& m) { m.faces[0].twin = 12; },       [](Model& m) { m.faces[0].origin = INT32_MAX; },
            [](Model& m) { m.parts[0].solids = {1, 0}; }, [](Model& m) { m.parts[0].solids = {2}; },
            [](Model& m) { m.parts[0].solids = {}; },     [](Model& m) { m.parts[0].name = "\xFF"; }};
        for (const auto& damage : damages) {
            Model damaged = model;
            damage(damaged);
            QVERIFY_THROWS_EXCEPTION(InputError, (void)restoreModel(archiveModel(damaged)));
        }
    }
};

QTEST_APPLESS_MAIN(PartsTest)
#include "parts_test.moc"

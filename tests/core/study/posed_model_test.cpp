#include "core/geometry/cavities.h"
#include "core/geometry/cylinder_fit.h"
#include "core/geometry/part_location.h"
#include "core/geometry/similar_faces.h"
#include "core/study/inspection.h"
#include "core/study/posed_model.h"
#include "tests/core/closed_shells.h"
#include "tests/core/shapes.h"
#include "tests/core/turned_shapes.h"
#include "tests/refusal.h"

#include <QTest>

using namespace selvage;
using shapes::moved;

namespace {

constexpr double pi = std::numbers::pi;
using Faces = std::vector<int>;

Condition on(FaceSelector faces, ConditionType type, std::optional<Region> within = {}) {
    return {.type = type, .faces = {std::move(faces)}, .within = std::move(within)};
}

Study studyOf(std::vector<Condition> conditions, Domain domain = Domain::Interior) {
    return {.domain = domain, .material = {.young = 1}, .conditions = std::move(conditions)};
}

Study dug(std::optional<double> ground = {}) {
    Study study = studyOf({on(AllFaces(), ConditionType::Excavation)}, Domain::Exterior);
    study.ground = ground;
    return study;
}

BodyMaterial stiff(BodySelector body, double young = 3) {
    return {std::move(body), {.young = young}};
}

Faces facesOf(const Model& model, int part, FaceRole role = FaceRole::Solid) {
    Faces faces;
    for (int f = 0; f < std::ssize(model.faces); ++f) {
        if (model.faces[f].part == part && model.faces[f].role == role) {
            faces.push_back(f);
        }
    }
    return faces;
}

/// Two blocks of 2 by 2 in plan, from z = -5 to -2 and from there to `top`.
Model column(double top = 0) {
    return shapes::assembly(
        {moved(shapes::box({2, 2, 2 + top}), {0, 0, -2}), moved(shapes::box({2, 2, 3}), {0, 0, -5})});
}

} // namespace

#define VERIFY_SOUND(posed) QCOMPARE(QString::fromStdString(shapes::flawOf((posed).model, 1e-4)), QString())
#define VERIFY_AREA(posed, faces, exact)                                                                     \
    do {                                                                                                     \
        const double area = shapes::areaOf((posed).model, faces);                                            \
        QVERIFY2(std::abs(area - (exact)) <= 1e-5 * (exact), qPrintable(QString::number(area, 'g', 10)));    \
    } while (false)

class PosedModelTest : public QObject {
    Q_OBJECT

private slots:
    void aPlainModelIsLeftAsItIs() {
        const Model block = shapes::box({3, 2, 1});
        const PosedModel posed =
            poseModel(studyOf({on(FaceById{2}, ConditionType::Fixed, SphereRegion{{0, 0, 0}, 9})}), block);
        QCOMPARE(posed.layout.faces, std::vector<Faces>{{1}});
        QCOMPARE(posed.model.faces.size(), block.faces.size());
        QCOMPARE(posed.model.faces[1].origin, -1);
    }

    void regionsShareAFace() {
        const Model block = shapes::box({10, 6, 4});
        const FaceById top{6};
        Study study = studyOf({on(top, ConditionType::Fixed, SphereRegion{{2, 3, 4}, 1}),
                               on(top, ConditionType::Roller, BoxRegion{{6, -1, 3}, {11, 7, 5}}),
                               on(top, ConditionType::Pressure, SphereRegion{{3, 3, 4}, 1.5}),
                               on(top, ConditionType::Traction)});
        const PosedModel posed = poseModel(study, block);
        VERIFY_SOUND(posed);
        VERIFY_AREA(posed, posed.layout.faces[0], pi);
        VERIFY_AREA(posed, posed.layout.faces[1], 24);
        VERIFY_AREA(posed, posed.layout.faces[2], 2.25 * pi);
        VERIFY_AREA(posed, posed.layout.faces[3], 60);
        QCOMPARE(faceNumber(posed.model, posed.layout.faces[0][0]), 6);

        study.conditions[2].type = ConditionType::Rigid;
        VERIFY_REFUSED(poseModel(study, block), "both hold face 6");
        study.conditions[2].within = SphereRegion{{3, 3, 9}, 1};
        VERIFY_REFUSED(poseModel(study, block), "misses its faces");
    }

    void pressuresBeginAtAnEdge() {
        const Model plate = shapes::plateWithHole({10, 8, 2}, 1);
        Study study =
            studyOf({on(FaceById{7}, ConditionType::Bearing), on(FaceById{1}, ConditionType::Hydrostatic)});
        study.conditions[0].vector = {0, 5, 3};
        study.conditions[1].vector = {0, 0, -1};
        study.conditions[1].level = {0, 0, 0.5};
        const PosedModel posed = poseModel(study, plate);
        VERIFY_SOUND(posed);
        QCOMPARE(posed.layout.faces, (std::vector<Faces>{{6, 7}, {0, 8}}));
        VERIFY_AREA(posed, {7}, 2 * pi);
        VERIFY_AREA(posed, {8}, 12);
        study.conditions[0].faces.emplace_back(FaceById{2});
        VERIFY_REFUSED(poseModel(study, plate), "face 2 is not a cylinder");
    }

    void cylindersHaveAnAxisAndTheirLikes() {
        const Eigen::Affine3d turn =
            Eigen::Translation3d(1e6, 5, 7) * Eigen::AngleAxisd(0.7, Vec3(1, 2, 2) / 3);
        const Model shaft = transformed(shapes::steppedShaft(2), turn);
        const std::optional<Axis> axis = commonAxis(shaft, Faces{1, 4, 6});
        QVERIFY(axis && axis->direction.cross(turn.linear().col(2)).norm() < 1e-7);
        QVERIFY((turn.inverse() * axis->point).head<2>().norm() < 1e-6);
        QVERIFY(!commonAxis(shaft, Faces{3}) && !commonAxis(shapes::box({1, 1, 1}), Faces{0, 1, 2, 3}));

        const Model plate = shapes::plateWithHole({10, 8, 2}, 1);
        const Model pair =
            shapes::assembly({plate, moved(plate, {20, 0, 0}), moved(shapes::cylinder(1, 2), {-5, 0, 0})});
        QVERIFY(!commonAxis(pair, Faces{6, 13}));
        QCOMPARE(facesLike(pair, 6), (Faces{6, 13}));
        QCOMPARE(facesLike(pair, 0), (Faces{0, 1, 7, 8}));
    }

    void partsTakeTheirMaterials() {
        Model model = column();
        model.parts[0].name = "Cap";
        Study study = studyOf(
            {on(AllFaces(), ConditionType::Pressure), on(FaceNearest{{0.9, 1, -2.1}}, ConditionType::Fixed)});
        study.bodies = {stiff(BodyAt{{1, 1, -2.001}})};
        study.probes = {{"joint", {1, 1, -2}, BodyByName{"Cap"}}};
        const PosedModel posed = poseModel(study, model);
        QCOMPARE(posed.layout.bodies, (Faces{-1, 0}));
        QCOMPARE(posed.layout.probeParts, std::vector<Faces>{{0}});
        VERIFY_AREA(posed, posed.layout.faces[0], 48);
        QCOMPARE(posed.layout.faces[1], Faces{6});
        std::vector<std::string> warnings;
        QCOMPARE(qRound(measureSolvable(model, warnings).volume), 20);
        QVERIFY(inspect(model, discretize(model, {})).warnings.empty());

        const auto with = [&](BodyMaterial entry) {
            Study changed = study;
            changed.bodies.push_back(std::move(entry));
            return changed;
        };
        VERIFY_REFUSED(poseModel(with(stiff(BodyById{2}, 4)), model), "\"part 2\" two materials");
        VERIFY_REFUSED(poseModel(with(stiff(BodyByName{"Lid"})), model), "solids are 1 \"Cap\", 2.");
        VERIFY_REFUSED(poseModel(with(stiff(BodyAt{{3, 3, 1}})), model), "The nearest is \"Cap\"");
        VERIFY_REFUSED(poseModel(study, shapes::box({1, 1, 1})), "fused");
        study.conditions[1].faces = {FaceById{5}};
        VERIFY_REFUSED(poseModel(study, model), "joint between \"Cap\" and \"part 2\"");
        model.parts.push_back({"", {0, 1}, 0.25});
        VERIFY_REFUSED(poseModel(study, model), "overlap in a volume of 0.25 mm");
    }

    void aJointFollowsTheFacesRoundIt() {
        Study study = studyOf({on(AllFaces(), ConditionType::Pressure, SphereRegion{{0, 1, -1.8}, 0.5})});
        const PosedModel posed = poseModel(study, column());
        VERIFY_SOUND(posed);
        VERIFY_AREA(posed, posed.layout.faces[0], pi / 4);
    }

    void aLooseBodyKnowsItsGap() {
        const Model model =
            shapes::assembly({shapes::box({4, 4, 1}), moved(shapes::sphere(1), {1.3, 2.1, 2.25}),
                              moved(shapes::box({1, 1, 1}), {3, 2, 2})});
        const std::optional<BodyGap> gap = gapToNeighbor(model, 1);
        QVERIFY(gap && std::abs(gap->width - 0.25) < 1e-4);
        QCOMPARE(gap->neighbor, 0);
        QVERIFY(!gapToNeighbor(column(), 0));
    }

    void aLiningStandsBetweenItsHollowAndTheRock() {
        for (const bool withVoid : {false, true}) {
            std::vector solids{shapes::hollowSphere(2, 3)};
            solids.resize(withVoid ? 2 : 1, shapes::sphere(2));
            Study study = dug();
            study.conditions = {on(FaceNearest{{2, 0, 0}}, ConditionType::Excavation),
                                on(AllFaces(), ConditionType::Pressure)};
            study.bodies = {stiff(BodyAt{{0, 0, 2.5}})};
            const PosedModel posed = poseModel(study, shapes::assembly(solids));
            VERIFY_SOUND(posed);
            QCOMPARE(posed.layout.faces, (std::vector<Faces>{{2}, {1}}));
            QCOMPARE(facesOf(posed.model, surroundingRock), Faces{2});
            QCOMPARE(posed.model.faces[2].twin, 0);
            QCOMPARE(posed.model.faces[1].twin, -1);
        }
    }

    void stagesDigOneSolidAfterAnother() {
        Study study = dug();
        study.stages = {{"upper", {BodyById{1}}}, {"lower", {BodyAt{{1, 1, -4}}}}};
        study.conditions.push_back(on(FaceNearest{{1, 1, -2}}, ConditionType::Pressure));
        const PosedModel first = poseModel(study, column(), 0);
        const PosedModel second = poseModel(study, column(), 1);
        VERIFY_SOUND(first);
        VERIFY_SOUND(second);
        VERIFY_AREA(first, first.layout.faces[0], 24);
        VERIFY_AREA(first, first.layout.faces[1], 4);
        VERIFY_AREA(second, second.layout.faces[0], 48);
        QVERIFY(second.layout.faces[1].empty());

        study.stages[1].excavate.emplace_back(BodyAt{{1, 1, -1}});
        VERIFY_REFUSED(poseModel(study, column(), 0), "both dig \"part 1\"");
        study.stages.pop_back();
        VERIFY_REFUSED(poseModel(study, column(), 0), "No stage digs \"part 2\"");
    }

    void aLiningIsBuiltInItsStage() {
        const Model model = shapes::assembly({shapes::hollowSphere(2, 3), shapes::sphere(2)});
        Study study = dug();
        study.bodies = {stiff(BodyById{1})};
        study.stages = {{"dig", {BodyById{2}}}};
        const PosedModel lined = poseModel(study, model, 0);
        VERIFY_AREA(lined, lined.layout.faces[0], 36 * pi);
        study.stages.push_back({"line", {BodyById{1}}});
        const PosedModel bare = poseModel(study, model, 0);
        VERIFY_AREA(bare, bare.layout.faces[0], 16 * pi);
    }

    void theGroundClosesOverABuriedVoid() {
        for (const Vec3& site : {Vec3(0, 0, 0), Vec3(4e6, 1e6, 800)}) {
            Study study = dug(site.z());
            study.conditions.push_back({.type = ConditionType::Pressure,
                                        .within = SphereRegion{site + Vec3(20, 0, 0), 2},
                                        .onGround = true});
            study.conditions.push_back({.type = ConditionType::Roller, .onGround = true});
            const PosedModel posed = poseModel(study, moved(shapes::sphere(2), site - Vec3(0, 0, 3)));
            VERIFY_SOUND(posed);
            QCOMPARE(posed.layout.faces[0], Faces{0});
            VERIFY_AREA(posed, posed.layout.faces[1], 4 * pi);
            QCOMPARE(posed.layout.faces[2], (Faces{1, 2, 3, 4}));
            const ModelMeasures measures = measure(posed.model);
            QVERIFY(measures.diagonal() < 100 && measures.volume > 1e12);
            QVERIFY(findCavities(posed.model).empty());
            const Vec3 far = site + Vec3(-700, 900, 0);
            const NearestPoint foot = NearestPointSearch(posed.model).nearest(far - Vec3::UnitZ());
            QVERIFY((foot.position - far).norm() < 1e-3);
            QVERIFY(posed.model.faces[foot.on.face].surface.normal(foot.on.uv).z() < -0.999);
        }
        VERIFY_REFUSED(poseModel(dug(0), shapes::box({1, 1, 1})), "wholly above the ground");
    }

    void voidsBreakThroughTheGround() {
        const PosedModel bowl = poseModel(dug(1), shapes::sphere(2));
        VERIFY_SOUND(bowl);
        VERIFY_AREA(bowl, bowl.layout.faces[0], 12 * pi);
        const PosedModel trench = poseModel(dug(4), shapes::tube(3, 1, 4));
        VERIFY_SOUND(trench);
        VERIFY_AREA(trench, {facesOf(trench.model, 0, FaceRole::Ground).at(1)}, 4 * pi);

        const PosedModel slot = poseModel(dug(3), shapes::tube(3, 0.002, 4));
        VERIFY_SOUND(slot);
        QCOMPARE(facesOf(slot.model, 0, FaceRole::Ground).size(), 2U);

        Study study = dug(0);
        study.stages = {{"upper", {BodyById{1}}}, {"lower", {BodyById{2}}}};
        for (const double top : {0, 1}) {
            for (const int stage : {0, 1}) {
                const PosedModel shaft = poseModel(study, column(top), stage);
                VERIFY_SOUND(shaft);
                VERIFY_AREA(shaft, shaft.layout.faces[0], stage == 0 ? 20 : 44);
            }
        }
    }

    void theGroundCapsALining() {
        Study study = dug(1);
        study.bodies = {stiff(BodyById{1})};
        const PosedModel bowl =
            poseModel(study, shapes::assembly({shapes::hollowSphere(2, 3), shapes::sphere(2)}));
        VERIFY_SOUND(bowl);
        VERIFY_AREA(bowl, facesOf(bowl.model, 0, FaceRole::Ground), 5 * pi);
        VERIFY_AREA(bowl, bowl.layout.faces[0], 24 * pi);

        study.ground = 0;
        study.conditions.push_back(on(FaceNearest{{1, 1, 0}}, ConditionType::Pressure));
        const PosedModel plug = poseModel(study, column());
        VERIFY_SOUND(plug);
        VERIFY_AREA(plug, plug.layout.faces[0], 44);
        QCOMPARE(faceNumber(plug.model, plug.layout.faces[1].at(0)), 6);
    }
};

QTEST_APPLESS_MAIN(PosedModelTest)
#include "posed_model_test.moc"

#include "core/study/study.h"
#include "tests/core/shapes.h"
#include "tests/refusal.h"

#include <algorithm>
#include <functional>
#include <random>

using namespace selvage;

class StudyRulesTest : public QObject {
    Q_OBJECT

    using Faces = std::vector<int>;
    static constexpr int top = 5;

    static Model block(const Vec3& corner = {40, 20, 10}) { return shapes::box(corner); }

    static Study pressedBlock() {
        return {.material = {.young = 210000, .poisson = 0.3},
                .conditions = {
                    {.type = ConditionType::Fixed, .faces = {FaceById{1}}},
                    {.type = ConditionType::Pressure, .name = "lid", .faces = {FaceById{6}}, .scalar = 1}}};
    }

    static Faces found(const Model& model, const FaceSelector& selector) {
        return FaceFinder(model).find(std::array{selector});
    }

    static FaceSignature signatureOfTop() { return FaceFinder(block()).signatureOf(top); }

    /// The block with a disc of its top made a face of its own, as for a pad or a contact patch.
    static Model withPatch(double radius, double patchRadius) {
        Model model = block();
        Face patch = model.faces[top];
        patch.loops = {shapes::circle({0.4, 0.35}, patchRadius)};
        patch.loops[0][0].neighbor = top;
        model.faces[top].loops.push_back(shapes::circle({0.4, 0.35}, radius, true));
        model.faces[top].loops[1][0].neighbor = top + 1;
        model.faces.push_back(patch);
        return model;
    }

private slots:
    void selectsByNumberPointAndPlane() {
        QCOMPARE(found(block(), AllFaces{}), (Faces{0, 1, 2, 3, 4, 5}));
        QCOMPARE(found(block(), FaceById{6}), Faces{top});
        QCOMPARE(found(block(), FaceNearest{{39, 10, 5}}), Faces{1});
        QCOMPARE(found(block(), FacesInPlane{{0, 0, 10.0004}, {0, 0, -7}}), Faces{top});
        QCOMPARE(found(withPatch(0.1, 0.1), FacesInPlane{{0, 0, 10}}), (Faces{top, top + 1}));
        VERIFY_REFUSED(found(block(), FaceById{7}), "numbered 1 to 6");
        VERIFY_REFUSED(found(block(), FacesInPlane{{0, 0, 10.0005}}), "No face lies in the plane");
        // This plane passes through the centroids of four faces.
        VERIFY_REFUSED(found(block(), FacesInPlane{{0, 0, 5}}), "No face lies in the plane");
    }

    void everyFaceIsFoundByItsSignature() {
        for (const Model& model :
             {block(), withPatch(0.05, 0.05), shapes::sphere(1e-3), shapes::cylinder(3e3, 1e3)}) {
            const FaceFinder finder(model);
            for (int face = 0; face < std::ssize(model.faces); ++face) {
                QCOMPARE(found(model, finder.signatureOf(face)), Faces{face});
            }
        }
    }

    void aSignatureSurvivesANewHoleAndNewNumbers() {
        std::mt19937 random(3);
        std::uniform_real_distribution<double> place(0.3, 0.7);
        for (int trial = 0; trial < 20; ++trial) {
            Model model = block();
            model.faces[top].loops.push_back(shapes::circle({place(random), place(random)}, 0.25, true));
            const int shift = 1 + trial % 5;
            std::rotate(model.faces.begin(), model.faces.begin() + shift, model.faces.end());
            for (Face& face : model.faces) {
                for (TrimCurve& edge : face.loops[0]) {
                    edge.neighbor = (edge.neighbor + 6 - shift) % 6;
                }
            }
            QCOMPARE(found(model, signatureOfTop()), Faces{top - shift});
        }
    }

    void aSignatureFindsEveryPieceOfASplitFace() {
        QCOMPARE(found(withPatch(0.3, 0.3), signatureOfTop()), (Faces{top, top + 1}));
        // This piece holds none of the signature's points.
        QCOMPARE(found(withPatch(0.02, 0.02), signatureOfTop()), (Faces{top, top + 1}));
    }

    void aSignatureIsNeverMovedToAnotherFace() {
        VERIFY_REFUSED(found(block({40, 20, 10.1}), signatureOfTop()), "has been moved");
        VERIFY_REFUSED(found(block({12, 20, 10}), signatureOfTop()), "Pick it again");
        VERIFY_REFUSED(found(block({80, 20, 10}), signatureOfTop()), "200% of its area");
        // The bottom now lies where the top was.
        VERIFY_REFUSED(
            found(transformed(block(), Eigen::Affine3d(Eigen::Translation3d(0, 0, 10))), signatureOfTop()),
            "has been moved");
        VERIFY_REFUSED(found(withPatch(0.1, 0.02), signatureOfTop()), "split and reshaped");
        // A patch that has become part of the face around it.
        VERIFY_REFUSED(found(block(), FaceFinder(withPatch(0.2, 0.2)).signatureOf(top + 1)), "of its area");
    }

    void refusesImpossibleValuesByName() {
        const std::vector<std::pair<const char*, std::function<void(Study&)>>> faults{
            {"Poisson's ratio (\"poisson\") is 0.5,", [](Study& s) { s.material.poisson = 0.5; }},
            {"Poisson's ratio (\"poisson\") is nan", [](Study& s) { s.material.poisson = NAN; }},
            {"Young's modulus (\"young\") is 0,", [](Study& s) { s.material.young = 0; }},
            {"between 1e-30 and 1e30", [](Study& s) { s.material.young = 1e300; }},
            {"no \"young\"", [](Study& s) { s.material.young.reset(); }},
            {"no \"conductivity\"", [](Study& s) { s.physics = Physics::Potential; }},
            {"no \"density\", which gravity needs", [](Study& s) { s.gravity.z() = -9810; }},
            {"infinite medium",
             [](Study& s) {
                 s.gravity.z() = -9810;
                 s.domain = Domain::Exterior;
             }},
            {"no \"friction_angle\"", [](Study& s) { s.material.cohesion = 1; }},
            {"degree is 6", [](Study& s) { s.discretization.degree = 6; }},
            {"accuracy is 1,", [](Study& s) { s.discretization.accuracy = 1; }},
            {"size\") is -1", [](Study& s) { s.discretization.size = -1; }},
            {"\"body\" is 0", [](Study& s) { s.body = 0; }},
            {"no supports", [](Study& s) { s.conditions.clear(); }},
            {"\"lid\" has a value that is not finite", [](Study& s) { s.conditions[1].scalar = NAN; }},
            {"\"fixed 1\" has no faces", [](Study& s) { s.conditions[0].faces.clear(); }},
            {"normal is zero",
             [](Study& s) { s.conditions[0].faces = {FacesInPlane{.normal = Vec3::Zero()}}; }},
            {"all three components free",
             [](Study& s) { s.conditions[0].type = ConditionType::Displacement; }},
            {"needs \"physics\": \"potential\"",
             [](Study& s) { s.conditions[1].type = ConditionType::Flux; }},
            {"Two conditions are named \"lid\"", [](Study& s) { s.conditions[0].name = "lid"; }},
            {"Two probes are named \"a\"", [](Study& s) {
                 s.probes = {{"a"}, {"a"}};
             }}};
        validate(pressedBlock());
        for (const auto& fault : faults) {
            Study study = pressedBlock();
            fault.second(study);
            VERIFY_REFUSED(validate(study), fault.first);
        }
    }

    void refusesConflictingConditions() {
        Study study = pressedBlock();
        study.conditions[1].faces = {FaceById{6}, FaceById{1}, FaceById{6}};
        QCOMPARE(facesOfConditions(study, block()), (std::vector<Faces>{{0}, {0, top}}));
        study.conditions[1].faces = {FaceById{1}};
        VERIFY_REFUSED(facesOfConditions(study, block()), "\"lid\" conflicts with \"fixed 1\" on face 1");
        study.conditions[1].type = ConditionType::Roller;
        VERIFY_REFUSED(facesOfConditions(study, block()),
                       "\"fixed 1\" and \"lid\" conflict: both hold face 1");
        study.conditions[1].faces = {FaceById{9}};
        VERIFY_REFUSED(facesOfConditions(study, block()), "Condition \"lid\": There is no face 9");
    }
};

QTEST_APPLESS_MAIN(StudyRulesTest)
#include "study_rules_test.moc"

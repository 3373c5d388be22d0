#include "core/study/material_properties.h"
#include "io/atomic_file.h"
#include "io/heat_study.h"
#include "io/study_file.h"
#include "tests/refusal.h"

#include <QTemporaryDir>

#include <numbers>
#include <random>

using namespace selvage;

/// Studies that use every key, with no regard for sense.
class RandomStudies {
public:
    Study next() {
        Study study{
            .model = "part.step", .units = static_cast<UnitSystem>(random_() % 3), .material = material()};
        for (const ConditionKind& kind : conditionKinds()) {
            study.conditions.push_back(condition(kind));
        }
        study.discretization.stabilization = static_cast<Stabilization>(random_() % 3);
        study.probes = {{"a", vector(), maybe(body())}};
        study.spin = maybe(Spin{number(), vector(), vector()});
        study.loadCases = {{"one", {{"Force 1", number()}, {"force 1", number()}}}, {"two", {}}};
        study.lines = {{"wall", vector(), vector()}};
        study.bodies = {{body(), material()}, {body(), {}}};
        study.temperature = maybe(Temperature{maybe(number()), toss() ? "heat.json" : "", number()});
        study.ground = maybe(number());
        study.stages = {{"top", {body(), body()}}, {"none", {}}};
        return study;
    }

private:
    bool toss() { return random_() % 2 == 0; }
    double number() { return std::normal_distribution<double>(0, 100)(random_); }
    Vec3 vector() { return {number(), number(), number()}; }
    template <typename Value>
    std::optional<Value> maybe(const Value& value) {
        return toss() ? std::optional(value) : std::nullopt;
    }

    BodySelector body() {
        return std::array<BodySelector, 3>{BodyAt{vector()}, BodyById{7},
                                           BodyByName{"軸 \"1\""}}[random_() % 3];
    }

    Material material() {
        Material material{.hoekBrown = maybe(HoekBrown{number(), number(), number(), number()})};
        for (const MaterialProperty& property : materialProperties) {
            material.*property.value = maybe(number());
        }
        return material;
    }

    void fill(double& value) { value = number(); }
    void fill(bool& flag) { flag = toss(); }
    void fill(Overburden& weight) { weight = {number(), number(), number(), number(), maybe(number())}; }
    template <typename Value>
    void fill(std::optional<Value>& optional) {
        if (toss()) {
            fill(optional.emplace());
        }
    }
    void fill(auto& components) {
        for (auto& component : components) {
            fill(component);
        }
    }

    Condition condition(const ConditionKind& kind) {
        const std::array<Region, 3> regions{SphereRegion{vector(), number()}, BoxRegion{vector(), vector()},
                                            CylinderRegion{vector(), vector(), number()}};
        Condition condition{.type = kind.type, .within = maybe(regions[random_() % 3]), .onGround = toss()};
        condition.faces.resize(random_() % 3);
        for (FaceSelector& selector : condition.faces) {
            if (toss()) {
                selector.emplace<FaceNearest>().to = vector();
            }
        }
        for (const ConditionValue& value : kind.values) {
            std::visit([&](auto place) { this->fill(condition.*place); }, value.member);
        }
        return condition;
    }

    std::mt19937 random_{11};
};

class StudyKeysTest : public QObject {
    Q_OBJECT

    static Study studyWith(const std::string& keys) {
        return parseStudy(R"({"model": "bar.step", )" + keys + "}");
    }
    static std::string oneCondition(const std::string& keys) { return R"("conditions": [{)" + keys + "}]"; }

private slots:
    void everyKindReadsBackExactly() {
        RandomStudies studies;
        for (int trial = 0; trial < 50; ++trial) {
            const Study study = studies.next();
            QVERIFY2(parseStudy(formatStudy(study)) == study, formatStudy(study).c_str());
        }
    }

    void eachNewKeyNeedsVersionTwo() {
        for (
            const std::string& keys : std::vector<std::string>{
                R"("spin": {"speed": 1})", R"("temperature": {"value": 1})", R"("ground": 0)",
                R"("load_cases": [{"name": "a", "factors": {}}])",
                R"("stages": [{"name": "a", "excavate": []}])",
                R"("lines": [{"name": "a", "from": [0, 0, 0], "to": [1, 0, 0]}])",
                R"("bodies": [{"id": 1, "material": {}}])", R"("material": {"expansion": 1e-5})",
                R"("material": {"hoek_brown": {"ucs": 1, "gsi": 50, "mi": 9}})",
                R"("probes": [{"name": "a", "at": [0, 0, 0], "body": {"id": 1}}])",
                R"("discretization": {"stabilization": "paper"})",
                oneCondition(R"("type": "rigid", "faces": "all")"),
                oneCondition(R"("type": "fixed", "faces": "ground")"),
                oneCondition(
                    R"("type": "fixed", "faces": [], "within": {"sphere": {"center": [0, 0, 0], "radius": 1}})"),
                oneCondition(R"("type": "force", "faces": [], "value": [0, 0, 1], "at": [0, 0, 0])"),
                oneCondition(R"("type": "excavation", "faces": [], "overburden": {"unit_weight": 1})")}) {
            VERIFY_CONTAINS(formatStudy(studyWith(R"("version": 1, )" + keys)).c_str(), "\"version\": 2");
        }
        const Study plain =
            studyWith(R"("version": 2, "bodies": [], "stages": [], "lines": [], "load_cases": [])");
        VERIFY_CONTAINS(formatStudy(plain).c_str(), "\"version\": 1");
    }

    void readsUnitsAndDefaults() {
        const Study study = studyWith(R"("spin": {"speed": "3000 rpm"}, "temperature": {"value": "212 °F"},
            "ground": "2 m", "conditions": [
              {"type": "pin", "faces": "all"}, {"type": "pin", "hold": "Tangential", "faces": "all"},
              {"type": "spring", "normal": "1 kN/mm^3", "faces": [{"id": 2}, "Ground"]},
              {"type": "excavation", "faces": "all", "overburden": {"unit_weight": "25 kN/m3", "surface": "1 m"}}])");
        QCOMPARE(study.spin->speed, 100 * std::numbers::pi);
        QVERIFY(study.spin->axis == Vec3::UnitZ() && study.ground == 2000);
        QVERIFY(study.temperature == Temperature(100, "", 20));
        QVERIFY(study.conditions[0].hold == HoldFlags({true, true, false}));
        QVERIFY(study.conditions[1].hold == HoldFlags({false, false, true}));
        const Condition& bed = study.conditions[2];
        QVERIFY(bed.scalar == 1000 && bed.shear == 0 && bed.onGround && bed.faces.size() == 1);
        QCOMPARE(study.conditions[3].overburden->unitWeight, 2.5e-5);
        QVERIFY(study.conditions[3].overburden->surface == 1000);
    }

    void namesThePlaceAndTheCause() {
        const std::vector<std::pair<std::string, const char*>> faults{
            {oneCondition(R"("type": "excavation", "faces": "all")"), "\"value\" is missing"},
            {oneCondition(R"("type": "hydrostatic", "faces": "all", "weight": [0, 0, 1])"),
             "\"level\" is missing"},
            {oneCondition(R"("type": "pin", "faces": "all", "hold": ["radal"])"),
             R"(conditions[0].hold[0]: unknown value "radal". The nearest valid one is "radial")"},
            {oneCondition(R"("type": "moment", "faces": "all", "at": [0, 0, 0])"), "unknown key \"at\""},
            {oneCondition(R"("type": "rigid", "faces": "all", "within": {})"), "within: write one region"},
            {R"("bodies": [{"id": 1, "name": "a", "material": {}}])", "bodies[0]: choose a solid by one of"},
            {R"("stages": [{"name": "a", "excavate": [1]}])", "stages[0].excavate[0]: choose a solid"},
            {R"("material": {"hoek_brown": {"ucs": 1, "mi": 9}})", "\"gsi\" is missing"},
            {R"("spin": {"speed": "5 mm"})", "not a known unit of a speed of rotation"},
            {"\"load_cases\": [{\"name\": \"a\",\n\"factors\": {\"b\": true}}]",
             "Line 2, load_cases[0].factors.b"},
            {"\"ground\": 1,\n\"ground\": 2", "Line 2: \"ground\" was already given on line 1"}};
        for (const auto& fault : faults) {
            VERIFY_REFUSED(studyWith(fault.first), fault.second);
        }
    }

    void readsOnlyAHeatStudyThatFits() {
        const QTemporaryDir scratch;
        const std::filesystem::path folder = scratch.path().toStdString();
        create_directory(folder / "heat");
        writeFileAtomically(folder / "bar.step", "one model");
        writeFileAtomically(folder / "heat" / "copy.step", "one model");
        writeFileAtomically(folder / "heat" / "other.step", "another");
        const Study stress = studyWith(R"("temperature": {"study": "heat\\warm.json"})");
        writeStudy(stress, folder / "stress.json");
        Study sound = readStudy(SELVAGE_SOURCE_DIR "/tests/io/data/heated-bar.json");
        sound.model = "../bar.step";
        const auto read = [&](const auto& change) {
            Study heat = sound;
            change(heat);
            writeStudy(heat, folder / "heat" / "warm.json");
            return readHeatStudy(stress, folder / "stress.json");
        };
        VERIFY_REFUSED(readHeatStudy(stress, folder / "stress.json"), "no such file");
        QVERIFY(read([](Study&) {}) == sound);
        QVERIFY(read([](Study& s) { s.model = "copy.step"; }));
        QVERIFY(!readHeatStudy(sound, folder / "heat" / "warm.json"));
        VERIFY_REFUSED(read([](Study& s) { s.model = "other.step"; }), "another model");
        VERIFY_REFUSED(read([](Study& s) { s.modelUnit = "in"; }), "the same \"model_unit\"");
        VERIFY_REFUSED(read([](Study& s) { s.physics = Physics::Elasticity; }), "is a study of stress");
        VERIFY_REFUSED(read([](Study& s) { s.domain = Domain::Exterior; }), "around the model");
        VERIFY_REFUSED(read([](Study& s) { s.material = {}; }), "warm.json\" cannot be used");
        VERIFY_REFUSED(read([](Study& s) { s.bodies = {{BodyById{1}, s.material}}; }), "fuses them");
        VERIFY_REFUSED(read([](Study& s) { s.loadCases = {{"a", {{"hot", 1}}}}; }), "has load cases");
        VERIFY_REFUSED(read([](Study& s) { s.temperature = {.study = "../stress.json"}; }), "refers back");
        VERIFY_REFUSED(
            readHeatStudy(studyWith(R"("temperature": {"study": "stress.json"})"), folder / "stress.json"),
            "refers back");
    }
};

QTEST_APPLESS_MAIN(StudyKeysTest)
#include "study_keys_test.moc"

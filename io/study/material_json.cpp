#include "io/study/study_json.h"

namespace selvage {

Material readMaterial(const StudyEntry& entry, UnitSystem units) {
    entry.allowKeys(keysOf(materialProperties, {"name", "hoek_brown"}));
    Material material;
    if (const auto name = entry.find("name")) {
        material.name = name->text();
    }
    for (const MaterialProperty& property : materialProperties) {
        if (const auto value = entry.find(property.key)) {
            material.*property.value = value->quantity(property.dimension, units);
        }
    }
    if (const auto rock = entry.find("hoek_brown")) {
        rock->allowKeys(keysOf(hoekBrownProperties));
        material.hoekBrown = readNumbers(*rock, hoekBrownProperties, units);
    }
    return material;
}

Json materialToJson(const Material& material) {
    Json members{{"name", textOrNull(material.name)}};
    members.update(numbersToJson(material, materialProperties));
    if (material.hoekBrown) {
        members["hoek_brown"] = numbersToJson(*material.hoekBrown, hoekBrownProperties);
    }
    return withoutNulls(members);
}

} // namespace selvage

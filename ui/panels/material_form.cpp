#include "ui/panels/study_forms.h"

#include "io/study/keywords.h"
#include "ui/document/material_library.h"

namespace selvage {
namespace {

/// The library in SI units, read once for each form.
struct MaterialShelf {
    std::vector<Material> materials;
    std::ptrdiff_t builtIn = 0;
    QString problem;

    /// Makes a change to the library and reads it again.
    void reload(const std::function<void()>& change = [] {}) {
        materials = builtInMaterials(UnitSystem::Meter);
        builtIn = std::ssize(materials);
        problem.clear();
        try {
            change();
            std::ranges::copy(customMaterials(UnitSystem::Meter), std::back_inserter(materials));
        } catch (const InputError& error) {
            problem = error.what();
        }
    }

    /// The entry with the study's material's name and values, or -1.
    [[nodiscard]] int find(const Study& study) const {
        const Material wanted = convertUnits(study.material, study.units, UnitSystem::Meter);
        const auto found = std::ranges::find_if(materials, [&](const Material& entry) {
            return entry.name == wanted.name &&
                   std::ranges::all_of(materialProperties, [&](const auto& property) {
                       return formatNumber((entry.*property.value).value_or(-1)) ==
                              formatNumber((wanted.*property.value).value_or(-1));
                   });
        });
        return found == materials.end() ? -1 : static_cast<int>(found - materials.begin());
    }
};

void checkProperty(const MaterialProperty& property, std::optional<double> value) {
    if (!value) {
        return;
    }
    if (property.value == &Material::poisson) {
        if (!(*value > -1 && *value < 0.5)) {
            throw InputError("Poisson's ratio must lie above -1 and below 0.5.");
        }
    } else if (property.value == &Material::frictionAngle) {
        if (!(*value >= 0 && *value < 90)) {
            throw InputError("The friction angle must be at least 0 and below 90 degrees.");
        }
    } else if (*value < 0 || (*value == 0 && property.value != &Material::cohesion)) {
        throw InputError(std::string(property.label) + " must be positive.");
    }
}

void addProperty(Form& form, Workspace& workspace, const MaterialProperty& property,
                 const std::shared_ptr<MaterialShelf>& shelf) {
    const auto applies = [&workspace, &property] {
        const Study& study = workspace.study();
        const bool ofRock =
            property.value == &Material::cohesion || property.value == &Material::frictionAngle;
        if (ofRock && (study.material.cohesion || study.material.frictionAngle)) {
            return true;
        }
        return (study.physics == Physics::Potential) == (property.value == &Material::conductivity) &&
               (!ofRock || study.domain == Domain::Exterior);
    };
    const auto check = [&workspace, &property, shelf](Study& study) {
        checkProperty(property, study.material.*property.value);
        // A handbook's name must not stand over values that are no longer the handbook's.
        const int entry = shelf->find(workspace.study());
        if (entry >= 0 && entry < shelf->builtIn && shelf->find(study) != entry) {
            study.material.name += " (edited)";
        }
    };
    const bool required = property.value == &Material::young || property.value == &Material::poisson ||
                          property.value == &Material::conductivity;
    form.addWhen(applies, [&] {
        const auto member = [&property](auto& study) -> auto& { return study.material.*property.value; };
        form.addQuantity(property.label, property.dimension,
                         studyNumber(workspace, "the material", member, check), required ? "" : "None");
    });
}

} // namespace

void fillMaterialForm(Form& form, Workspace& workspace) {
    const auto shelf = std::make_shared<MaterialShelf>();
    shelf->reload();
    const auto entry = [&workspace, shelf] { return shelf->find(workspace.study()); };
    const auto names = [shelf, entry] {
        QStringList list;
        for (const Material& material : shelf->materials) {
            list.append(QString::fromStdString(material.name));
        }
        return entry() < 0 ? list << "Custom" : list;
    };
    const auto choose = [&workspace, shelf](int choice) {
        workspace.document().edit("Choose a material", [&](Study& study) {
            if (choice < std::ssize(shelf->materials)) {
                study.material = convertUnits(shelf->materials[choice], UnitSystem::Meter, study.units);
            }
        });
    };
    form.addChoice(
        {}, names,
        {[shelf, entry] { return entry() < 0 ? static_cast<int>(shelf->materials.size()) : entry(); },
         choose});
    for (const MaterialProperty& property : materialProperties) {
        addProperty(form, workspace, property, shelf);
    }
    const Study& study = workspace.study();
    form.addWhen([entry] { return entry() < 0; },
                 [&] {
                     form.addText("Name",
                                  {[&study] { return QString::fromStdString(study.material.name); },
                                   [&workspace](const QString& name) {
                                       workspace.document().edit("Rename the material", [&](Study& edited) {
                                           edited.material.name = name.toStdString();
                                       });
                                   }});
                     form.addButton("Save to my library", [&form, &study, shelf] {
                         shelf->reload([&] {
                             if (study.material.name.empty()) {
                                 throw InputError("Give the material a name first.");
                             }
                             storeCustomMaterial(study.material, study.units);
                         });
                         form.refresh();
                     });
                 });
    form.addWhen([shelf, entry] { return entry() >= shelf->builtIn; },
                 [&] {
                     form.addButton("Remove from my library", [&form, &study, shelf] {
                         shelf->reload([&] { removeCustomMaterial(study.material.name); });
                         form.refresh();
                     });
                 });
    form.addNote([shelf, entry] {
        return entry() >= 0 && entry() < shelf->builtIn ? "Typical values. Check them against your own data."
                                                        : "";
    });
    form.addNote([shelf] { return shelf->problem; }, Tone::Error);
}

} // namespace selvage

#include "ui/panels/study_forms.h"

#include "core/basis/degenerate_counts.h"
#include "ui/document/study_edits.h"
#include "ui/scene/wording.h"

namespace selvage {
namespace {

QStringList modelUnitNames(const Study& study) {
    QStringList names{"mm", "cm", "m", "inch", "ft", "um"};
    if (const QString own = QString::fromStdString(study.modelUnit.value_or("mm")); !names.contains(own)) {
        names.append(own);
    }
    return names;
}

void addModelUnit(Form& form, Workspace& workspace) {
    const auto choices = [&workspace] {
        const QString declared = workspace.model() ? workspace.model()->model->declaredUnit.c_str() : "";
        return QStringList{declared.isEmpty() ? "As declared" : declared + ", as declared"} +
               modelUnitNames(workspace.study());
    };
    const auto current = [&workspace] {
        const Study& study = workspace.study();
        return study.modelUnit ? static_cast<int>(modelUnitNames(study).indexOf(study.modelUnit->c_str())) + 1
                               : 0;
    };
    form.addChoice("File's unit", choices,
                   {current, [&workspace](int choice) {
                        overrideModelUnit(
                            workspace,
                            choice == 0
                                ? std::nullopt
                                : std::optional(modelUnitNames(workspace.study())[choice - 1].toStdString()));
                    }});
}

void addBodyChoice(Form& form, Workspace& workspace) {
    const auto count = [&workspace] {
        constexpr int mostListed = 10000;
        return std::max(workspace.model() ? workspace.model()->model->solids : 1,
                        std::min(workspace.study().body.value_or(1), mostListed));
    };
    const auto choices = [count, &workspace] {
        QStringList names{QString(workspace.study().needsParts() ? "All %1" : "All %1, fused").arg(count())};
        for (int body = 1; body <= count(); ++body) {
            names.append(QString("Body %1").arg(body));
        }
        return names;
    };
    const auto choose = [&workspace](int body) {
        workspace.document().edit("Choose a body", [body](Study& study) {
            study.body = body > 0 ? std::optional(body) : std::nullopt;
        });
    };
    form.addWhen([count, &workspace] { return count() > 1 || workspace.study().body || !workspace.model(); },
                 [&] {
                     form.addChoice("Body", choices,
                                    {[&workspace] { return workspace.study().body.value_or(0); }, choose});
                 });
}

void addHiddenBodies(Form& form, Workspace& workspace) {
    const auto choose = [&workspace](bool taken) {
        workspace.document().edit(taken ? "Take hidden bodies in" : "Leave hidden bodies out",
                                  [taken](Study& study) { study.hiddenBodies = taken; });
    };
    form.addSwitch("Take in hidden bodies",
                   {[&workspace] { return workspace.study().hiddenBodies; }, choose});
}

QString inStudyUnits(const Workspace& workspace, double value, Dimension dimension) {
    const UnitSystem units = workspace.study().units;
    return quantityText(convert(value, dimension, UnitSystem::Millimeter, units), dimension, units);
}

void addFaceDetails(Form& form, Workspace& workspace) {
    const auto face = [&workspace] { return workspace.view().selectedFaces.front(); };
    form.addReading("Surface", [&workspace, face] {
        return capitalized(nameOf(workspace.model()->model->faces[face()].kind));
    });
    form.addWhen([&workspace] { return workspace.bases().basis() != nullptr; },
                 [&] {
                     const auto basis = [&workspace, face]() -> const FaceBasis& {
                         return workspace.bases().basis()->discretization->faces[face()];
                     };
                     form.addReading("Basis", [basis] {
                         return QString::fromStdString(describe(countDegenerate(basis())));
                     });
                     form.addReading("Functions", [basis] {
                         return QString("%1 stable, %2 degenerate")
                             .arg(basis().count(FunctionClass::Stable))
                             .arg(basis().count(FunctionClass::Degenerate));
                     });
                 });
}

} // namespace

void fillModelForm(Form& form, Workspace& workspace, const std::function<void()>& locateModel) {
    addModelUnit(form, workspace);
    addBodyChoice(form, workspace);
    addHiddenBodies(form, workspace);
    form.addWhen(
        [&workspace] { return workspace.model() != nullptr; },
        [&] {
            const auto& inspection = workspace.bases().inspection();
            const auto model = [&workspace]() -> const Model& { return *workspace.model()->model; };
            form.addReading("Size", [&workspace] {
                return sizeText(workspace.model()->shape.bounds, workspace.study().units);
            });
            form.addReading("Faces", [model] {
                return countText(static_cast<int>(model().faces.size())) +
                       (model().closed ? ", closed" : ", open");
            });
            form.addReading("Volume", [&, model] {
                return inspection && model().closed
                           ? inStudyUnits(workspace, inspection->measures.volume, Dimension::Volume)
                           : "";
            });
            form.addReading("Self-check", [&]() -> QString {
                if (!inspection) {
                    return workspace.bases().failure().isEmpty() ? "Not done yet" : "Could not be done";
                }
                const int failed = static_cast<int>(faultyFaces(*inspection).size());
                return failed == 0 ? "Every face passed" : countText(failed, "face") + " failed";
            });
            form.addNote(
                [&, model] {
                    QStringList warnings;
                    for (const std::string& warning : inspection ? inspection->warnings : model().warnings) {
                        warnings.append(QString::fromStdString(warning));
                    }
                    return warnings.join("\n\n");
                },
                Tone::Warning);
        });
    form.addButton("Replace the CAD file…", locateModel);
}

void fillSelectionForm(Form& form, Workspace& workspace) {
    const std::vector<int>& faces = workspace.view().selectedFaces;
    const auto& inspection = workspace.bases().inspection();
    const auto isSelected = [&faces](int face) { return std::ranges::binary_search(faces, face); };
    form.addWhen([&] { return workspace.model() && faces.size() == 1; },
                 [&] { addFaceDetails(form, workspace); });
    form.addWhen([&] { return inspection.has_value(); },
                 [&] {
                     form.addReading("Area", [&] {
                         double area = 0;
                         for (const int face : faces) {
                             area += inspection->measures.faces[face].area;
                         }
                         return inStudyUnits(workspace, area, Dimension::Area);
                     });
                     form.addNote(
                         [&, isSelected] {
                             QStringList reasons;
                             for (const FaceFault& fault : inspection->faults) {
                                 if (isSelected(fault.face)) {
                                     reasons.append(QString::fromStdString(fault.reason));
                                 }
                             }
                             return reasons.join("\n");
                         },
                         Tone::Error);
                 });
    form.addReading("Conditions", [&workspace, isSelected] {
        QStringList names;
        for (int index = 0; index < std::ssize(workspace.conditions()); ++index) {
            if (std::ranges::any_of(workspace.conditions()[index].shape.faces, isSelected)) {
                names.append(conditionTitle(workspace.study(), index));
            }
        }
        return !names.isEmpty()                                   ? names.join(", ")
               : workspace.study().physics == Physics::Elasticity ? "None: free"
                                                                  : "None: insulated";
    });
}

} // namespace selvage

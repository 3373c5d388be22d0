#include "ui/panels/study_forms.h"

namespace selvage {
namespace {

/// Binds an enumeration or a count that `member` finds in a study; the first choice stands for `first`.
template <typename Member>
Binding<int> studyChoice(Workspace& workspace, const QString& name, Member member, int first = 0) {
    return {[&workspace, member, first] { return static_cast<int>(member(workspace.study())) - first; },
            [&workspace, name, member, first](int choice) {
                workspace.document().edit("Change " + name, [&](Study& study) {
                    member(study) = static_cast<std::remove_cvref_t<decltype(member(study))>>(choice + first);
                });
            }};
}

} // namespace

void fillAnalysisForm(Form& form, Workspace& workspace) {
    form.addChoice("Physics", QStringList{"Stress (elasticity)", "Heat (potential)"},
                   studyChoice(workspace, "the physics", [](auto& study) -> auto& { return study.physics; }));
    form.addNote([&workspace] {
        return workspace.study().physics == Physics::Potential
                   ? "Steady conduction. Seepage and electrostatics obey the same equation."
                   : "";
    });
    form.addChoice("Model is", QStringList{"The body", "A void in a medium"},
                   studyChoice(workspace, "the domain", [](auto& study) -> auto& { return study.domain; }));
    form.addNote([&workspace] {
        return workspace.study().domain == Domain::Exterior
                   ? "The material surrounds the model without end, as rock does a tunnel."
                   : "";
    });
    const auto convertTo = [&workspace](int choice) {
        workspace.document().edit("Change the units", [choice](Study& study) {
            study = convertUnits(study, static_cast<UnitSystem>(choice));
        });
    };
    form.addChoice("Units", QStringList{"mm, N, MPa", "m, N, Pa", "in, lbf, psi"},
                   {[&workspace] { return static_cast<int>(workspace.study().units); }, convertTo});
    form.addNote("Any field also takes a number with its own unit, such as 5 kN or 210 GPa.");
}

void fillAccuracyForm(Form& form, Workspace& workspace) {
    const auto check = [](Study& study) { validate(study.discretization); };
    const auto accuracy = studyNumber(
        workspace, "the accuracy", [](auto& study) -> auto& { return study.discretization.accuracy; }, check);
    form.addText("Target error",
                 {[accuracy] { return QString::fromStdString(formatNumber(100 * *accuracy.get())) + "%"; },
                  [accuracy](QString text) {
                      const std::string percent = text.remove('%').toStdString();
                      accuracy.set(parseQuantity(percent, Dimension::None, {}) / 100);
                  }});
    form.addNote("The basis is refined until the estimated error is below this.");
    form.addChoice(
        "Degree", QStringList{"1, linear", "2, quadratic", "3, cubic", "4", "5"},
        studyChoice(
            workspace, "the degree", [](auto& study) -> auto& { return study.discretization.degree; }, 1));
    form.addQuantity("Span size", Dimension::Length,
                     studyNumber(
                         workspace, "the span size",
                         [](auto& study) -> auto& { return study.discretization.size; }, check),
                     "Automatic");
    form.addNote(
        [&workspace] {
            return workspace.study().discretization.size ? "A span size turns refinement off." : "";
        },
        Tone::Warning);
    form.addChoice("Stabilisation", QStringList{"Extended", "None"},
                   studyChoice(workspace, "the stabilisation",
                               [](auto& study) -> auto& { return study.discretization.stabilization; }));
}

} // namespace selvage

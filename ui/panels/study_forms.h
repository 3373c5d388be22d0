#pragma once

#include "ui/controls/form.h"
#include "ui/document/workspace.h"

#include <type_traits>

namespace selvage {

// The form of each kind of item in the study tree.

void fillModelForm(Form& form, Workspace& workspace, const std::function<void()>& locateModel);
void fillSelectionForm(Form& form, Workspace& workspace);
void fillAnalysisForm(Form& form, Workspace& workspace);
void fillAccuracyForm(Form& form, Workspace& workspace);
void fillMaterialForm(Form& form, Workspace& workspace);
void fillConditionForm(Form& form, Workspace& workspace, int index);
void fillGravityForm(Form& form, Workspace& workspace);
void fillProbeForm(Form& form, Workspace& workspace, int index);

/// Binds the number that `member` finds in a study. `check` sees the changed study and may refuse it.
template <typename Member>
[[nodiscard]] Binding<std::optional<double>> studyNumber(Workspace& workspace, const QString& name,
                                                         Member member,
                                                         const std::function<void(Study&)>& check = {}) {
    return {[&workspace, member] { return std::optional<double>(member(workspace.study())); },
            [&workspace, name, member, check](std::optional<double> value) {
                workspace.document().edit("Change " + name, [&](Study& study) {
                    if constexpr (std::is_same_v<decltype(member(study)), double&>) {
                        member(study) = *value;
                    } else {
                        member(study) = value;
                    }
                    if (check) {
                        check(study);
                    }
                });
            }};
}

} // namespace selvage

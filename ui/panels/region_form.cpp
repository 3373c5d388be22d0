#include "ui/panels/study_forms.h"

#include "ui/document/condition_edits.h"
#include "ui/style/icons.h"

#include <QPushButton>

namespace selvage {
namespace {

/// Adds rows that are shown while the region is of one kind.
template <typename Kind>
void addRowsOfKind(Form& form, const Binding<std::optional<Region>>& within,
                   const std::function<void(const Binding<Kind>&)>& add) {
    const auto holds = [within] { return within.get() && std::holds_alternative<Kind>(*within.get()); };
    form.addWhen(holds, [&] {
        add({[within, holds] { return holds() ? std::get<Kind>(*within.get()) : Kind(); },
             [within, holds](const Kind& region) {
                 if (holds()) {
                     within.set(region);
                 }
             }});
    });
}

void addDragButton(Form& form, Workspace& workspace) {
    auto* button = new QPushButton(themedIcon("region"), "Drag it on the face");
    button->setCheckable(true);
    QObject::connect(button, &QPushButton::clicked, &form, [&workspace](bool dragging) {
        workspace.changeView([dragging](ViewState& view) {
            view.mode = Mode::Setup;
            view.tool = dragging ? Tool::DragRegion : Tool::Select;
        });
    });
    form.addRow({}, button,
                [&workspace, button] { button->setChecked(workspace.view().tool == Tool::DragRegion); });
}

} // namespace

void addRegionRows(Form& form, Workspace& workspace, int index) {
    const auto within = studyValue<std::optional<Region>>(
        workspace, "the region", [index](auto& study) -> auto& { return study.conditions[index].within; });
    const auto current = [within] { return within.get() ? 1 + static_cast<int>(within.get()->index()) : 0; };
    const auto choose = [&workspace, within, current](int choice) {
        const Region kinds[] = {SphereRegion(), BoxRegion(), CylinderRegion()};
        if (choice != current()) {
            within.set(choice == 0 ? std::nullopt
                                   : std::optional(startingRegion(workspace, kinds[choice - 1])));
        }
    };
    form.addChoice(
        "Acts on",
        QStringList{"The whole faces", "The part in a sphere", "The part in a box", "The part in a cylinder"},
        {current, choose});
    form.addWhen([within, &workspace] { return within.get() && workspace.model(); },
                 [&] { addDragButton(form, workspace); });
    addRowsOfKind<SphereRegion>(form, within, [&](const Binding<SphereRegion>& sphere) {
        addPointRow(form, workspace, "Centre", partOf<Vec3>(sphere, &SphereRegion::center));
        form.addQuantity(
            "Radius", Dimension::Length,
            limited(partOf<double>(sphere, &SphereRegion::radius), Limit::Positive, "The radius"));
    });
    addRowsOfKind<BoxRegion>(form, within, [&](const Binding<BoxRegion>& box) {
        addPointRow(form, workspace, "Lowest", partOf<Vec3>(box, &BoxRegion::min));
        addPointRow(form, workspace, "Highest", partOf<Vec3>(box, &BoxRegion::max));
    });
    addRowsOfKind<CylinderRegion>(form, within, [&](const Binding<CylinderRegion>& cylinder) {
        addAxisRows(form, workspace,
                    {[cylinder] {
                         return Axis{cylinder.get().point, cylinder.get().axis};
                     },
                     [cylinder](const Axis& axis) {
                         cylinder.set({axis.point, axis.direction, cylinder.get().radius});
                     }});
        form.addQuantity(
            "Radius", Dimension::Length,
            limited(partOf<double>(cylinder, &CylinderRegion::radius), Limit::Positive, "The radius"));
    });
    form.addNote(
        [&workspace, index] {
            return workspace.conditions()[index].shape.missesItsFaces ? "The region misses the faces." : "";
        },
        Tone::Error);
}

} // namespace selvage

#include "ui/panels/result_forms.h"

#include "ui/scene/wording.h"

namespace selvage {
namespace {

/// The point of the ground that has sunk the most, in millimetres. If none has sunk, the middle.
Vec3 bottomOfTrough(const ResultShape& shape) {
    Vec3 bottom = shape.groundBounds.center();
    double most = 0;
    for (const auto& surface : shape.surfaces) {
        for (std::size_t i = 0; i < surface->fields.size() && surface->role == SurfaceRole::Ground; ++i) {
            if (const double sunk = -surface->fields[i].displacement.z(); sunk > most) {
                most = sunk;
                bottom = surface->patch.positions[i];
            }
        }
    }
    return bottom;
}

void plotTrough(Workspace& workspace, int axis) {
    const ResultShape& shape = workspace.results().whole()->shape;
    std::vector<Vec3> line(2, bottomOfTrough(shape));
    line[0][axis] = shape.groundBounds.min()[axis];
    line[1][axis] = shape.groundBounds.max()[axis];
    workspace.changeView([&](ViewState& view) {
        view.field = ResultField::DisplacementZ;
        view.settlement = true;
        view.style.lockedRange.reset();
        view.line = line;
    });
}

void addOverstressedRock(Form& form, Workspace& workspace) {
    const auto zone = [&workspace] { return workspace.overstress().of(workspace.results().result()); };
    const auto figure = [&workspace, zone](double OverstressedShape::*value, Dimension dimension) {
        return [&workspace, zone, value, dimension] {
            return (zone()->cutOff ? "at least " : "") +
                   quantityText(zone()->*value, dimension, workspace.solution()->study.units, 2);
        };
    };
    form.addHeading("Overstressed rock");
    form.addSwitch("Show where the factor is below 1",
                   viewSetting<bool>(workspace, [](auto& view) -> auto& { return view.overstressedRock; }));
    form.addWhen(
        [&workspace] { return workspace.view().overstressedRock; },
        [&] {
            form.addNote([zone] {
                return zone() == nullptr ? "Working…" : zone()->volume == 0 ? "All the rock is sound." : "";
            });
            form.addWhen([zone] { return zone() != nullptr && zone()->volume > 0; },
                         [&] {
                             form.addReading("Volume", figure(&OverstressedShape::volume, Dimension::Volume));
                             form.addReading("Depth", figure(&OverstressedShape::depth, Dimension::Length));
                         });
        });
    form.addNote(
        "The analysis is elastic. Rock that fails sheds none of its stress here, so the zone that really "
        "yields may be larger.");
}

} // namespace

void fillGroundResultForm(Form& form, Workspace& workspace) {
    form.addWhen(
        [&workspace] { return workspace.solution()->study.ground.has_value(); },
        [&] {
            form.addHeading("Ground surface");
            form.addChoice(
                "Drawn", QStringList{"See-through", "Solid", "Hidden"},
                viewSetting<int>(workspace, [](auto& view) -> auto& { return view.style.ground; }));
            form.addWhen(
                [&workspace] { return workspace.solution()->study.physics == Physics::Elasticity; },
                [&] {
                    form.addButton("Plot the trough along X", [&workspace] { plotTrough(workspace, 0); });
                    form.addButton("Plot the trough along Y", [&workspace] { plotTrough(workspace, 1); });
                    form.addNote(
                        "It passes through the largest settlement. “Line plot” takes any other line.");
                });
        });
    form.addWhen([&workspace] { return mayBeOverstressed(workspace.solution()->study); },
                 [&] { addOverstressedRock(form, workspace); });
}

} // namespace selvage

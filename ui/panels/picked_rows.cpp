#include "ui/panels/study_forms.h"

#include "core/study/value_rules.h"
#include "ui/scene/glyph_sites.h"
#include "ui/style/icons.h"

#include <QToolButton>

namespace selvage {
namespace {

/// Below this, the normals of some faces have no common direction, as those of a hole have none.
constexpr double leastMeanNormal = 0.2;
constexpr double sameDirectionTolerance = 1e-6;

struct NamedDirection {
    QString name;
    Vec3 direction;
};

std::vector<NamedDirection> usualDirections(const Patches& faces) {
    std::vector<NamedDirection> directions;
    double area = 0;
    Vec3 normal = Vec3::Zero();
    const std::vector<GlyphSite> sites = candidateSites(faces, 200, area);
    for (const GlyphSite& site : sites) {
        normal += site.normal / static_cast<double>(sites.size());
    }
    for (int axis = 0; axis < 3; ++axis) {
        directions.push_back({QString("+") + QChar('X' + axis), Vec3::Unit(axis)});
        directions.push_back({QString("−") + QChar('X' + axis), Vec3::Zero() - Vec3::Unit(axis)});
    }
    if (normal.norm() > leastMeanNormal) {
        directions.push_back({"Into the faces", -normal.normalized()});
        directions.push_back({"Out of the faces", normal.normalized()});
    }
    return directions;
}

/// With no rounding noise, and pointing rather up than down, so that a pick gives the same from either side.
Vec3 tidied(const Vec3& direction) {
    constexpr double noise = 1e-9;
    int largest = 0;
    direction.cwiseAbs().maxCoeff(&largest);
    const Vec3 turned = std::copysign(1.0, direction[largest]) * direction;
    return Vec3((turned.array().abs() < noise).select(0, turned)).normalized();
}

} // namespace

Binding<std::optional<double>> limited(const Binding<double>& number, Limit limit, const std::string& label) {
    return {[number] { return std::optional(number.get()); },
            [number, limit, label](std::optional<double> value) {
                demandWithin(limit, *value, label);
                number.set(*value);
            }};
}

void addPickButton(Form& form, Workspace& workspace, const FeatureRequest& request) {
    auto* button = new QToolButton;
    button->setObjectName("Pick " + request.label);
    button->setAccessibleName(button->objectName());
    button->setIcon(themedIcon("pick", &Theme::accent));
    button->setToolTip("Pick on the model");
    button->setCheckable(true);
    QObject::connect(button, &QToolButton::clicked, &form, [&workspace, request](bool picking) {
        workspace.changeView([&](ViewState& view) {
            view.mode = Mode::Setup;
            view.tool = picking ? Tool::PickFeature : Tool::Select;
            view.pick = request;
        });
    });
    form.addBeside(button, [&workspace, button, label = request.label] {
        button->setChecked(workspace.view().tool == Tool::PickFeature &&
                           workspace.view().pick.label == label);
        button->setEnabled(workspace.model() != nullptr);
    });
}

void addPointRow(Form& form, Workspace& workspace, const QString& label, const Binding<Vec3>& point,
                 Vec3 Feature::*picked) {
    form.addTriple(label, Dimension::Length, point);
    addPickButton(form, workspace,
                  {label,
                   picked == &Feature::point ? "Click a point, a corner, or a hole or its rim for its centre."
                                             : "Click a point of a face or of an edge.",
                   [&workspace, point, picked](const Feature& feature) {
                       point.set(feature.*picked / millimetersPerLength(workspace.study().units));
                   }});
}

void addAxisRows(Form& form, Workspace& workspace, const Binding<Axis>& axis) {
    const Binding<Vec3> direction = partOf<Vec3>(axis, &Axis::direction);
    form.addTriple("Axis", Dimension::None, {direction.get, [direction](const Vec3& typed) {
                                                 demandDirection(typed, "The axis");
                                                 direction.set(typed);
                                             }});
    addPickButton(form, workspace,
                  {"Axis", "Click a cylinder, a circle or a straight edge, or a face for its normal.",
                   [&workspace, axis](const Feature& feature) {
                       axis.set({feature.point / millimetersPerLength(workspace.study().units),
                                 tidied(feature.direction)});
                   }});
    addPointRow(form, workspace, "Through", partOf<Vec3>(axis, &Axis::point));
}

void addVectorRows(Form& form, Workspace& workspace, Dimension dimension, const Binding<Vec3>& vector,
                   const std::function<Patches()>& faces) {
    for (int axis = 0; axis < 3; ++axis) {
        form.addQuantity(
            QChar('X' + axis), dimension,
            limited(partOf<double>(vector, [axis](Vec3& value) -> double& { return value[axis]; })));
    }
    const auto resize = [vector, faces](double size) {
        const std::vector<NamedDirection> usual = usualDirections(faces());
        const Vec3 first = usual.size() > 6 ? usual[6].direction : Vec3(0, 0, -1);
        vector.set(size * (vector.get().isZero(0) ? first : Vec3(vector.get().normalized())) + Vec3::Zero());
    };
    form.addQuantity("Magnitude", dimension, limited({[vector] { return vector.get().norm(); }, resize}));
    const auto turn = [vector](const Vec3& direction) {
        vector.set((vector.get().isZero(0) ? 1 : vector.get().norm()) * direction + Vec3::Zero());
    };
    const auto names = [faces] {
        QStringList list{"As typed", "Reverse it"};
        for (const NamedDirection& usual : usualDirections(faces())) {
            list.append(usual.name);
        }
        return list;
    };
    const auto current = [vector, faces] {
        const std::vector<NamedDirection> usual = usualDirections(faces());
        const auto same = std::ranges::find_if(usual, [&](const NamedDirection& each) {
            return (each.direction - vector.get().normalized()).norm() < sameDirectionTolerance;
        });
        return same == usual.end() ? 0 : 2 + static_cast<int>(same - usual.begin());
    };
    form.addChoice("Direction", names, {current, [vector, faces, turn](int choice) {
                                            if (choice == 1) {
                                                vector.set(Vec3::Zero() - vector.get());
                                            } else if (choice > 1) {
                                                turn(usualDirections(faces()).at(choice - 2).direction);
                                            }
                                        }});
    addPickButton(form, workspace,
                  {"Direction", "Click a face for its normal, a straight edge, or a cylinder for its axis.",
                   [turn](const Feature& feature) { turn(tidied(feature.direction)); }});
}

} // namespace selvage

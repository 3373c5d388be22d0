#include "core/study/condition_kinds.h"

#include <algorithm>

namespace selvage {
namespace {

/// Lists the numbers of one value, by its shape.
struct NumberCollector {
    const ConditionValue& value;
    std::vector<ConditionNumber>& numbers;

    void add(double& number) const {
        numbers.push_back({&number, value.key, value.label, value.dimension, value.limit, value.scaling});
    }

    void add(HoldFlags& /*flags*/) const {}

    void add(Overburden& overburden) const {
        for (const NumberProperty<Overburden>& property : overburdenProperties) {
            const Scaling scaling = property.value == &Overburden::unitWeight ? value.scaling : Scaling::None;
            numbers.push_back({&(overburden.*property.value), property.key, property.label,
                               property.dimension, property.limit, scaling});
        }
        if (overburden.surface) {
            numbers.push_back(
                {&*overburden.surface, "surface", "Surface", Dimension::Length, Limit::Any, Scaling::None});
        }
    }

    template <typename Value>
    void add(std::optional<Value>& optional) const {
        if (optional) {
            add(*optional);
        }
    }

    template <typename Components>
    void add(Components& components) const {
        for (auto& component : components) {
            add(component);
        }
    }
};

} // namespace

bool ConditionValue::isPoint() const {
    return dimension == Dimension::Length &&
           (std::holds_alternative<Vec3 Condition::*>(member) ||
            std::holds_alternative<std::optional<Vec3> Condition::*>(member));
}

bool ConditionValue::isGiven(const Condition& condition) const {
    static const Condition blank;
    return std::visit([&](auto place) { return condition.*place != blank.*place; }, member);
}

bool ConditionKind::takesFactor() const {
    return std::ranges::any_of(values,
                               [](const ConditionValue& value) { return value.scaling != Scaling::None; });
}

std::vector<ConditionNumber> numbersOf(Condition& condition) {
    std::vector<ConditionNumber> numbers;
    for (const ConditionValue& value : kindOf(condition.type).values) {
        std::visit([&](auto place) { NumberCollector{value, numbers}.add(condition.*place); }, value.member);
    }
    return numbers;
}

const char* nameOf(ConditionType type) {
    return kindOf(type).keyword;
}

Physics physicsOf(ConditionType type) {
    return kindOf(type).physics;
}

bool isSupport(ConditionType type) {
    return kindOf(type).role == ConditionRole::Support;
}

bool hasVectorValue(ConditionType type) {
    const std::vector<ConditionValue>& values = kindOf(type).values;
    return !values.empty() && values[0].member == ValueMember(&Condition::vector);
}

Dimension dimensionOf(ConditionType type) {
    const std::vector<ConditionValue>& values = kindOf(type).values;
    return values.empty() ? Dimension::None : values[0].dimension;
}

std::string conditionName(const Study& study, int index) {
    const Condition& condition = study.conditions.at(index);
    return condition.name.empty() ? nameOf(condition.type) + (" " + std::to_string(index + 1))
                                  : condition.name;
}

} // namespace selvage

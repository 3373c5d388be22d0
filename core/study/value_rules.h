#pragma once

#include "core/study/condition_kinds.h"

#include <set>
#include <string>

namespace selvage {

// The parts of validate(). Each throws an InputError whose sentence begins with `what` or `subject`.

void demandOfValue(bool holds, const std::string& what, double value, const std::string& rule);
void demandPositive(const std::optional<double>& value, const std::string& what);
void demandWithin(Limit limit, double value, const std::string& what);
void demandPoint(const Vec3& point, const std::string& subject);
void demandDirection(const Vec3& direction, const std::string& what);

/// Whether the products that the solver forms of it stay in the range of a double.
[[nodiscard]] bool isComputable(double value);
[[nodiscard]] bool isComputable(const Vec3& vector);

/// Results are looked up by name, so each of a kind of thing needs its own.
class NameRegister {
public:
    /// The noun is singular.
    explicit NameRegister(std::string noun) : noun_(std::move(noun)) {}
    void claim(const std::string& name);

private:
    std::string noun_;
    std::set<std::string> taken_;
};

/// "Condition "lid"".
[[nodiscard]] std::string conditionSubject(const Study& study, int index);

void validateCondition(const Study& study, int index);
void validateLoadCases(const Study& study);

} // namespace selvage

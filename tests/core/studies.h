#pragma once

#include "core/results/solution.h"

#include <string>
#include <vector>

/// Studies made in a line or two.
namespace selvage::studies {

inline constexpr double young = 210000;
inline constexpr double poisson = 0.3;
inline constexpr double shearModulus = young / (2 * (1 + poisson));

/// Faces are given by index, from 0.
Condition on(std::initializer_list<int> faces, ConditionType type, const Vec3& vector = Vec3::Zero(),
             double scalar = 0);
Study steel(std::vector<Condition> conditions, std::vector<Probe> probes = {});
Study conductor(double conductivity, std::vector<Condition> conditions, std::vector<Probe> probes = {});

/// Prints the figure, which the verification page quotes.
bool near(const char* what, double value, double exact, double tolerance);
bool mentions(const std::string& text, const char* words);
bool warns(const Solution& solution, const char* words);

} // namespace selvage::studies

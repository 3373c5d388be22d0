#pragma once

#include "core/analysis/study.h"

#include <filesystem>
#include <string>
#include <string_view>

namespace selvage {

/// Reads a study from a file's bytes. Throws InputError, naming the place and the cause.
[[nodiscard]] Study parseStudy(std::string_view bytes);
[[nodiscard]] Study readStudy(const std::filesystem::path& file);

[[nodiscard]] std::string formatStudy(const Study& study);
/// Replaces the file whole or not at all.
void writeStudy(const Study& study, const std::filesystem::path& file);

/// Where the CAD file of a study read from `studyFile` lies.
[[nodiscard]] std::filesystem::path modelPath(const Study& study, const std::filesystem::path& studyFile);

} // namespace selvage

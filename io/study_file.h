#pragma once

#include "core/study/study.h"

#include <filesystem>
#include <string>
#include <string_view>

namespace selvage {

inline constexpr std::uintmax_t maxStudyBytes = 16 << 20;

/// Tells a study from a CAD file by its name's ending or else by its first bytes.
[[nodiscard]] bool isStudyFile(const std::filesystem::path& file);

/// Reads a study from a file's bytes. Throws InputError, naming the place and the cause. An unfinished
/// or impossible study is read as it is: validate() judges it.
[[nodiscard]] Study parseStudy(std::string_view bytes);
[[nodiscard]] Study readStudy(const std::filesystem::path& file);

[[nodiscard]] std::string formatStudy(const Study& study);
/// Replaces the file whole or not at all. Throws InputError rather than replace one of a newer format.
void writeStudy(const Study& study, const std::filesystem::path& file);

/// Where the CAD file of a study read from `studyFile` lies.
[[nodiscard]] std::filesystem::path modelPath(const Study& study, const std::filesystem::path& studyFile);
/// The same for any path that is written in a study file.
[[nodiscard]] std::filesystem::path pathFromStudy(const std::string& written,
                                                  const std::filesystem::path& studyFile);
/// Such a path without its folders.
[[nodiscard]] std::string fileNameOf(const std::string& written);

} // namespace selvage

#pragma once

#include <QString>

#include <filesystem>

namespace selvage {

[[nodiscard]] inline std::filesystem::path pathOf(const QString& text) {
    return text.toStdString();
}

[[nodiscard]] inline QString textOf(const std::filesystem::path& path) {
    return QString::fromStdString(path.string());
}

} // namespace selvage

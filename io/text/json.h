#pragma once

#include <nlohmann/json.hpp>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

/// An empty optional is null.
template <typename Value>
struct nlohmann::adl_serializer<std::optional<Value>> {
    // NOLINTNEXTLINE(readability-identifier-naming): the library looks for this name.
    static void to_json(nlohmann::ordered_json& json, const std::optional<Value>& optional) {
        json = optional ? nlohmann::ordered_json(*optional) : nlohmann::ordered_json();
    }
};

namespace selvage {

using Json = nlohmann::ordered_json;

template <typename Range, typename Convert = std::identity>
[[nodiscard]] Json listOf(const Range& range, const Convert& convert = {}) {
    Json items = Json::array();
    for (const auto& item : range) {
        items.push_back(Json(convert(item)));
    }
    return items;
}

inline constexpr int maxJsonDepth = 32;

/// JSON that a person typed. So that its reader can say where a fault lies, it knows the line of each value,
/// and an object in it keeps a key that was given twice.
class JsonDocument {
public:
    /// Reads UTF-8 as people type it: see toStrictJson(). Throws InputError, naming the line.
    explicit JsonDocument(std::string_view text);
    JsonDocument(const JsonDocument&) = delete;
    JsonDocument& operator=(const JsonDocument&) = delete;

    [[nodiscard]] const Json& root() const { return root_; }
    /// From 1. The value is one of this document's own, and no copy.
    [[nodiscard]] int lineOf(const Json& value) const { return lines_.at(&value); }

private:
    Json root_;
    std::unordered_map<const Json*, int> lines_;
};

/// Indented, with short lists and objects on one line. Numbers read back exactly; one that is not finite
/// becomes null.
[[nodiscard]] std::string formatJson(const Json& json);

} // namespace selvage

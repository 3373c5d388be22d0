#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace selvage {

/// A template only so that it can be declared before the Json that it holds and is held by.
template <typename Value>
struct Keyed {
    std::string key;
    Value value;
};

struct Json;
using JsonMember = Keyed<Json>;

/// A JSON value that remembers where it was read, and keeps its keys in order, repeated ones too.
struct Json {
    using List = std::vector<Json>;
    using Object = std::vector<JsonMember>;

    std::variant<std::nullptr_t, bool, double, std::string, List, Object> value;
    /// From 1; 0 if it was not read from text.
    int line = 0;

    Json();
    Json(bool truth);
    Json(double number);
    Json(int number);
    Json(std::string text);
    Json(const char* text);
    Json(List items);
    Json(Object members);
    template <typename Value>
    Json(const std::optional<Value>& optional) : Json(optional ? Json(*optional) : Json()) {}

    template <typename Range>
    [[nodiscard]] static Json listOf(const Range& range) {
        return List(range.begin(), range.end());
    }

    template <typename Range, typename Convert>
    [[nodiscard]] static Json listOf(const Range& range, const Convert& convert) {
        List items;
        for (const auto& item : range) {
            items.emplace_back(convert(item));
        }
        return items;
    }

    template <typename Kind>
    [[nodiscard]] const Kind* as() const {
        return std::get_if<Kind>(&value);
    }
};

inline constexpr int maxJsonDepth = 32;

/// Reads UTF-8 JSON as people type it: see toStrictJson(). Throws InputError, naming the line.
[[nodiscard]] Json parseJson(std::string_view text);

/// Indented, with short lists and objects on one line. Numbers read back exactly; one that is not finite
/// becomes null.
[[nodiscard]] std::string formatJson(const Json& json);

} // namespace selvage

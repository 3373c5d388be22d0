#include "core/results/summits.h"

#include <algorithm>
#include <numeric>

namespace selvage {
namespace {

constexpr int perCell = CellSamples::count;

/// Samples are numbered through the cells.
using SampleLink = std::array<int, 2>;

std::vector<SampleLink> linksOf(const std::vector<CellSamples>& cells,
                                const std::vector<std::vector<CellContact>>& contacts, double floor) {
    constexpr int side = CellSamples::side;
    std::vector<SampleLink> links;
    for (int c = 0; c < std::ssize(cells); ++c) {
        if (cells[c].highest() <= floor) {
            continue;
        }
        for (int a = 0; a < perCell; ++a) {
            for (int b = a + 1; b < perCell; ++b) {
                if (b / side - a / side <= 1 && std::abs(a % side - b % side) <= 1) {
                    links.push_back({c * perCell + a, c * perCell + b});
                }
            }
        }
        for (const CellContact& contact : contacts[c]) {
            for (const int end : contact.ends) {
                links.push_back({c * perCell + contact.sample.sample, contact.other * perCell + end});
            }
        }
    }
    return links;
}

} // namespace

std::vector<SampleIndex> summitsOf(const std::vector<CellSamples>& cells,
                                   const std::vector<std::vector<CellContact>>& contacts, double floor,
                                   double dip) {
    const auto valueOf = [&](int k) { return cells[k / perCell].samples[k % perCell].value; };
    const auto passOf = [&](const SampleLink& link) { return std::min(valueOf(link[0]), valueOf(link[1])); };
    std::vector<SampleLink> links = linksOf(cells, contacts, (1 - dip) * floor);
    std::ranges::stable_sort(links, std::greater(), passOf);

    // As the level falls, hills join. Each is known by its highest sample.
    std::vector<int> higher(cells.size() * perCell);
    std::iota(higher.begin(), higher.end(), 0);
    const auto topOf = [&](int k) {
        while (higher[k] != k) {
            k = higher[k] = higher[higher[k]];
        }
        return k;
    };
    std::vector<bool> subsidiary(higher.size());
    for (const SampleLink& link : links) {
        std::array tops{topOf(link[0]), topOf(link[1])};
        if (tops[0] != tops[1]) {
            std::ranges::sort(tops, {}, valueOf);
            higher[tops[0]] = tops[1];
            subsidiary[tops[0]] = passOf(link) > (1 - dip) * valueOf(tops[0]);
        }
    }
    std::vector<SampleIndex> summits;
    for (int k = 0; k < std::ssize(higher); ++k) {
        if (!subsidiary[k] && valueOf(k) > floor) {
            summits.push_back({k / perCell, k % perCell});
        }
    }
    std::ranges::stable_sort(summits, std::greater(),
                             [&](SampleIndex s) { return cells[s.cell].samples[s.sample].value; });
    return summits;
}

} // namespace selvage

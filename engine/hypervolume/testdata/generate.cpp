// Writes pagmo.jsonl: seeded point sets with the hypervolume that pagmo gives
// them. The committed file was made with pagmo 2.18 (Debian's libpagmo-dev):
//
//     g++ -std=c++17 generate.cpp -lpagmo -o generate && ./generate > pagmo.jsonl

#include <cmath>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

#include <pagmo/utils/hv_algos/hv_hvwfg.hpp>
#include <pagmo/utils/hypervolume.hpp>

using Point = std::vector<double>;

static std::mt19937_64 generator(1);

static double uniform() { return (generator() >> 11) * 0x1p-53; }

// "cloud" fills a cube that overhangs the reference point. "sphere" is mostly
// non-dominated. "ties" is that on a coarse grid, with some points on the box's faces.
static Point draw(const std::string &kind, size_t objectives) {
    Point point(objectives);
    double squares = 0;
    for (double &value : point) {
        value = uniform();
        squares += value * value;
    }
    const double grid = kind == "ties" ? 8 : 1000;
    for (double &value : point) {
        value = kind == "cloud" ? 1.5 * value - 0.2 : 1.1 * value / std::sqrt(squares);
        value = std::round(value * grid) / grid;
    }
    return point;
}

// pagmo refuses points outside the box, which add nothing, so it gets the others.
static double measure(const std::vector<Point> &points, const Point &reference) {
    std::vector<Point> inside;
    for (const Point &point : points) {
        bool within = true;
        for (size_t k = 0; k < point.size(); k++) within = within && point[k] <= reference[k];
        if (within && point != reference) inside.push_back(point);
    }
    pagmo::hvwfg algorithm;
    return inside.empty() ? 0 : pagmo::hypervolume(inside).compute(reference, algorithm);
}

static void print(const Point &point) {
    for (size_t k = 0; k < point.size(); k++) std::printf("%c%g", k ? ',' : '[', point[k]);
    std::printf("]");
}

static void writeSet(const std::string &kind, size_t objectives, size_t count) {
    std::vector<Point> points;
    for (size_t i = 0; i < count; i++) {
        const bool duplicate = i > 0 && uniform() < 0.15;
        points.push_back(duplicate ? points[generator() % i] : draw(kind, objectives));
    }
    Point reference(objectives, 1);
    reference[1] = 1.25;
    std::printf("{\"kind\":\"%s\",\"volume\":%.17g,\"reference\":", kind.c_str(), measure(points, reference));
    print(reference);
    std::printf(",\"points\":");
    for (size_t i = 0; i < count; i++) {
        std::printf("%c", i ? ',' : '[');
        print(points[i]);
    }
    std::printf("]}\n");
}

int main() {
    for (size_t objectives : {2, 3, 4, 5, 8, 10, 6})
        for (const char *kind : {"cloud", "sphere", "ties"})
            for (size_t count : {1, 3, 20, 120}) writeSet(kind, objectives, count);
}

// Times cyPolynomial and ACM Algorithm 1010 for float_race.py, which describes the input and output.
//
//     gcc -O3 -march=native -c quartic_solver.c
//     g++ -O3 -march=native -fno-math-errno -std=c++20 -I cyCodeBase float_peers.cpp quartic_solver.o

#include <algorithm>
#include <chrono>
#include <cmath>
#include <complex>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "cyPolynomial.h"

extern "C" void oqs_quartic_solver(double coefficients[5], std::complex<double> roots[4]);

// `solve` writes a row's roots, and returns their number.
template <int Degree, class Solve>
void report(const char *name, std::vector<double> &rows, Solve solve) {
    using Clock = std::chrono::steady_clock;
    const size_t width = Degree + 6, count = rows.size() / width;
    std::vector<double> roots(count * Degree);
    std::vector<int> counts(count);
    std::chrono::duration<double, std::nano> best(INFINITY);
    for (auto first = Clock::now(); Clock::now() - first < std::chrono::milliseconds(100);) {
        const auto start = Clock::now();
        for (size_t row = 0; row < count; row++) {
            counts[row] = solve(&rows[row * width], &roots[row * Degree]);
        }
        best = std::min<decltype(best)>(best, Clock::now() - start);
    }
    int miscounts = 0;
    for (size_t row = 0; row < count; row++) {
        const double *facts = &rows[row * width + Degree + 1];
        double *found = &roots[row * Degree];
        std::sort(found, found + counts[row]);
        const auto is_in_range = [&](double x) { return facts[0] <= x && x <= facts[1]; };
        miscounts += std::count_if(found, std::unique(found, found + counts[row]), is_in_range) != facts[4];
    }
    std::printf("%s\t%f\t%d\n", name, best.count() / count, miscounts);
}

template <int Degree> void race(int degree, std::vector<double> &rows) {
    if (degree != Degree) {
        if constexpr (Degree > 2) race<Degree - 1>(degree, rows);
        return;
    }
    report<Degree>("cyPolynomial", rows, [](double *row, double *roots) {
        return cy::PolynomialRoots<Degree, double>(roots, row, row[Degree + 3], row[Degree + 4]);
    });
    // Its search of the whole line reads past the roots of a derivative that has none, above degree 4.
    if (Degree <= 4 && std::isinf(rows[Degree + 1]) && std::isinf(rows[Degree + 2])) {
        report<Degree>("cyPolynomial", rows, [](double *row, double *roots) {
            return cy::PolynomialRoots<Degree, double>(roots, row);
        });
    }
    if constexpr (Degree == 4) {
        report<Degree>("Algorithm 1010", rows, [](double *row, double *roots) {
            std::complex<double> all[4];
            oqs_quartic_solver(row, all);
            int count = 0;
            for (const auto root : all) {
                if (root.imag() == 0) roots[count++] = root.real();
            }
            return count;
        });
    }
}

int main(int count, char **arguments) {
    if (count != 2) return std::fputs("usage: float_peers DEGREE < ROWS\n", stderr), 2;
    std::vector<double> rows;
    for (double number; std::fread(&number, sizeof number, 1, stdin) == 1;) rows.push_back(number);
    race<9>(std::atoi(arguments[1]), rows);
}

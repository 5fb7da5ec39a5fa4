/* With x = cos w, cos(k w) is the Chebyshev polynomial T_k(x). Matching 2n lags then asks for an
 * n-point rule that integrates polynomials of degree 2n - 1 against the power spectrum, which is
 * Gauss quadrature: its nodes are the roots of the spectrum's nth orthogonal polynomial. */
#include "codecs/csm/sines.h"

#include <math.h>
#include <string.h>

enum { TERMS = FMK_CSM_MAX_SINES + 1, BISECTIONS = 32 };

/* P[k+1] = (x - shift[k]) P[k] - (norm[k] / norm[k-1]) P[k-1], from P[0] = 1. */
typedef struct {
    size_t count;
    double shift[TERMS];
    double norm[TERMS];
    double ratio[TERMS];
} recurrence;

/* Polynomials are lists of Chebyshev coefficients. */
static double inner_product(const double *a, size_t a_terms, const double *b, size_t b_terms,
                            const double *r)
{
    double sum = 0;
    for (size_t i = 0; i < a_terms; i++) {
        for (size_t j = 0; j < b_terms; j++) {
            sum += a[i] * b[j] * (r[i + j] + r[i > j ? i - j : j - i]) / 2;
        }
    }
    return sum;
}

static bool orthogonalise(recurrence *out, const double *r)
{
    double before[TERMS] = {0};
    double now[TERMS] = {1};
    for (size_t k = 0; k < out->count; k++) {
        double next[TERMS] = {0, now[0]};
        for (size_t i = 1; i <= k; i++) {
            next[i - 1] += now[i] / 2;
            next[i + 1] += now[i] / 2;
        }
        out->norm[k] = inner_product(now, k + 1, now, k + 1, r);
        if (!(out->norm[k] > 0)) {
            return false;
        }
        out->shift[k] = inner_product(next, k + 2, now, k + 1, r) / out->norm[k];
        out->ratio[k] = k > 0 ? out->norm[k] / out->norm[k - 1] : 0;
        for (size_t i = 0; i <= k; i++) {
            next[i] -= out->shift[k] * now[i] + out->ratio[k] * before[i];
        }
        memcpy(before, now, sizeof now);
        memcpy(now, next, sizeof next);
    }
    return true;
}

/* Stores P[0] to P[count] at x. Their changes of sign count the roots above x, which it gives. */
static size_t evaluate(double *values, const recurrence *p, double x)
{
    size_t changes = 0;
    values[0] = 1;
    for (size_t k = 0; k < p->count; k++) {
        values[k + 1] = (x - p->shift[k]) * values[k] - (k > 0 ? p->ratio[k] * values[k - 1] : 0);
        changes += (values[k + 1] < 0) != (values[k] < 0);
    }
    return changes;
}

bool fmk_csm_find_sines(fmk_csm_sine *sines, const double *r, size_t count)
{
    recurrence p = {.count = count};
    if (!orthogonalise(&p, r)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        double values[TERMS];
        double x = 0;
        double step = 0.5;
        for (size_t round = 0; round < BISECTIONS; round++) {
            x += evaluate(values, &p, x) > i ? step : -step;
            step /= 2;
        }
        double sum = 0;
        for (size_t k = 0; k < count; k++) {
            sum += values[k] * values[k] / p.norm[k];
        }
        sines[i] = (fmk_csm_sine){acos(x), 1 / sum};
    }
    return true;
}

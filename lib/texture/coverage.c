// After Castano, "Computing Alpha Mipmaps" (2010), with two changes. The cut-off comes from a
// histogram, not a search. And texels that tie at it are shared out between passing and failing,
// without which a regular pattern, whose mips are flat, would be all there or all gone.
#include "texture/coverage.h"

typedef struct {
    uint64_t total;
    uint64_t at_least[257]; // how many texels have this alpha or more
} Histogram;

static Histogram count_alpha(const Surface *surface)
{
    Histogram histogram = {.total = (uint64_t)surface->width * surface->height};
    for (size_t i = 0; i < histogram.total; i++)
        histogram.at_least[surface->data[4 * i + 3]]++;
    for (int alpha = 255; alpha >= 0; alpha--)
        histogram.at_least[alpha] += histogram.at_least[alpha + 1];
    return histogram;
}

// Two straight pieces that take `cut` to `reference`, and leave 0 and 255 alone.
static uint8_t bend(int alpha, int cut, int reference)
{
    if (alpha < cut)
        return (uint8_t)(alpha * reference / cut);
    if (alpha == 255)
        return 255;
    return (uint8_t)(reference + (alpha - cut) * (255 - reference) / (255 - cut));
}

static void set_coverage(const Surface *surface, double share, int reference)
{
    Histogram histogram = count_alpha(surface);
    uint64_t wanted = (uint64_t)(share * (double)histogram.total + 0.5);
    if (histogram.at_least[reference] == wanted)
        return;
    int cut = 255;
    while (cut > 1 && (histogram.at_least[cut] < wanted || histogram.at_least[cut] == 0))
        cut--;
    uint64_t above = histogram.at_least[cut + 1], ties = histogram.at_least[cut] - above;
    uint64_t ties_to_pass = MIN(wanted - above, ties), owed = ties / 2;

    uint8_t bent[256];
    for (int alpha = 0; alpha < 256; alpha++)
        bent[alpha] = bend(alpha, cut, reference);
    for (size_t i = 0; i < histogram.total; i++) {
        uint8_t *alpha = &surface->data[4 * i + 3];
        bool is_failing_tie = false;
        if (*alpha == cut) {
            owed += ties_to_pass;
            is_failing_tie = owed < ties;
            owed -= is_failing_tie ? 0 : ties;
        }
        *alpha = is_failing_tie ? (uint8_t)(reference - 1) : bent[*alpha];
    }
}

int coverage_reference(float threshold)
{
    return MAX((int)(threshold * 255 + 0.001f), 1);
}

void coverage_keep(const Surface *levels, uint32_t count, float threshold)
{
    if (threshold > 1) // nothing passes
        return;
    int reference = coverage_reference(threshold);
    Histogram top = count_alpha(&levels[0]);
    for (uint32_t i = 1; i < count; i++)
        set_coverage(&levels[i], (double)top.at_least[reference] / (double)top.total, reference);
}

// "Did you mean...?"
#include "base/str.h"

// Tries each edit at the first difference. That is exponential in the limit, and so quick for the
// one or two edits that make a slip.
size_t str_edit_distance(Str a, Str b, size_t limit)
{
    if (a.len > b.len + limit || b.len > a.len + limit)
        return limit + 1;
    size_t same = 0;
    while (same < a.len && same < b.len && ascii_lower(a.ptr[same]) == ascii_lower(b.ptr[same]))
        same++;
    if (same == a.len || same == b.len)
        return MAX(a.len, b.len) - same;
    if (limit == 0)
        return 1;

    static const size_t skips[4][2] = {{1, 1}, {1, 0}, {0, 1}, {2, 2}};
    a = str_skip(a, same);
    b = str_skip(b, same);
    bool is_swap = a.len > 1 && b.len > 1 && ascii_lower(a.ptr[0]) == ascii_lower(b.ptr[1]) &&
                   ascii_lower(a.ptr[1]) == ascii_lower(b.ptr[0]);
    size_t least = limit;
    for (size_t i = 0; i < (is_swap ? 4 : 3); i++) {
        size_t rest =
            str_edit_distance(str_skip(a, skips[i][0]), str_skip(b, skips[i][1]), limit - 1);
        least = MIN(least, rest);
    }
    return least + 1;
}

uint64_t str_letter_set(Str name)
{
    uint64_t set = 0;
    for (size_t i = 0; i < name.len; i++)
        set |= (uint64_t)1 << (ascii_lower(name.ptr[i]) & 63);
    return set;
}

static size_t most_edits(Str wanted)
{
    return wanted.len < 8 ? 1 : 2;
}

bool suggestion_may_take(Suggestion *suggestion, uint64_t letters)
{
    if (!suggestion->letters)
        suggestion->letters = str_letter_set(suggestion->wanted);
    uint64_t different = suggestion->letters ^ letters;
    for (size_t i = 0; i < 2 * most_edits(suggestion->wanted); i++) // an edit changes two at most
        different &= different - 1;
    return different == 0;
}

void suggestion_offer(Suggestion *suggestion, Str candidate)
{
    Str wanted = suggestion->wanted;
    size_t limit = most_edits(wanted);
    if (wanted.len > candidate.len + limit || candidate.len > wanted.len + limit ||
        !suggestion_may_take(suggestion, str_letter_set(candidate)))
        return;
    size_t distance = str_edit_distance(wanted, candidate, limit);
    if (distance <= limit && (!suggestion->best.len || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

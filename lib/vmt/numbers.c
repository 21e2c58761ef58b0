#include "vmt/numbers.h"

#include "base/number.h"

static Str skip_spaces(Str text)
{
    while (text.len && ascii_is_space(text.ptr[0]))
        text = str_skip(text, 1);
    return text;
}

static bool is_whole(Str number)
{
    return str_find_char(number, '.') == STR_NONE;
}

Numbers numbers_scan(Str text)
{
    Numbers numbers = {.rest = skip_spaces(text)};
    Str last = {0};
    bool after_comma = false;
    while (numbers.count < MAX_NUMBERS) {
        size_t used = number_scan(numbers.rest, &numbers.values[numbers.count]);
        if (used == 0)
            break;
        Str number = str_slice(numbers.rest, 0, used);
        if (numbers.count++ > 0) {
            size_t gap = (size_t)(number.ptr - (last.ptr + last.len));
            numbers.run_together |= gap == 0;
            numbers.has_spaces |= gap > (size_t)after_comma;
            numbers.tight_comma |= after_comma && gap == 1 && is_whole(last) && is_whole(number) &&
                                   ascii_is_digit(number.ptr[0]);
        }
        last = number;
        numbers.rest = skip_spaces(str_skip(numbers.rest, used));
        after_comma = str_starts_with(numbers.rest, STR(","));
        if (after_comma && !numbers.first_comma)
            numbers.first_comma = numbers.count;
        numbers.rest = skip_spaces(str_skip(numbers.rest, after_comma));
    }
    return numbers;
}

bool numbers_have_decimal_comma(const Numbers *numbers, int wanted)
{
    bool is_rgba = wanted == 3 && numbers->count == 4;
    return numbers->tight_comma && (numbers->has_spaces || (numbers->count != wanted && !is_rgba));
}

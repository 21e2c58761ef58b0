#include "render/sheet.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

#pragma GCC diagnostic ignored "-Wunused-function" // the header's functions are all static
#include <stb_easy_font.h>

enum {
    GAP = 4,
    LINE_HEIGHT = 10,
    LABEL_LINES = 2,
    MAX_LABEL = 160,
    MAX_QUADS_PER_LETTER = 16,
};

static const uint8_t paper[4] = {24, 25, 28, 255}, ink[4] = {222, 224, 230, 255},
                     alarm[4] = {220, 60, 50, 255};

static uint32_t cell_height(const Sheet *sheet)
{
    return sheet->tile_height + GAP + LABEL_LINES * LINE_HEIGHT * sheet->text_scale + GAP;
}

static void fill_box(const Surface *picture, uint32_t left, uint32_t top, uint32_t right,
                     uint32_t bottom, const uint8_t color[4])
{
    for (size_t y = top; y < MIN(bottom, picture->height); y++)
        for (size_t x = left; x < MIN(right, picture->width); x++)
            memcpy(picture->data + 4 * (y * picture->width + x), color, 4);
}

bool sheet_create(Arena *arena, size_t count, uint32_t tile_width, uint32_t tile_height,
                  Sheet *sheet)
{
    *sheet = (Sheet){.tile_width = tile_width,
                     .tile_height = tile_height,
                     .text_scale = tile_width >= 224 ? 2 : 1};
    size_t rows = MAX((size_t)lround(sqrt((double)count / 1.6)), 1);
    sheet->columns = (uint32_t)((count + rows - 1) / rows);
    Surface *picture = &sheet->picture;
    *picture = (Surface){PIXEL_RGBA8, sheet->columns * (tile_width + GAP) + GAP,
                         (uint32_t)rows * cell_height(sheet) + GAP};
    picture->data = arena_try_alloc(arena, surface_size(picture));
    if (picture->data)
        fill_box(picture, 0, 0, picture->width, picture->height, paper);
    return picture->data != NULL;
}

static uint32_t letter_width(const Sheet *sheet, char letter)
{
    return (uint32_t)stb_easy_font_width((char[]){letter, 0}) * sheet->text_scale;
}

static void draw_letter(const Sheet *sheet, uint32_t left, uint32_t top, char letter)
{
    float quads[MAX_QUADS_PER_LETTER][4][4]; // four corners of x, y, z and a colour
    int count = stb_easy_font_print(0, 0, (char[]){letter, 0}, NULL, quads, sizeof quads);
    uint32_t scale = sheet->text_scale;
    for (int i = 0; i < count; i++)
        fill_box(&sheet->picture, left + (uint32_t)quads[i][0][0] * scale,
                 top + (uint32_t)quads[i][0][1] * scale, left + (uint32_t)quads[i][2][0] * scale,
                 top + (uint32_t)quads[i][2][1] * scale, ink);
}

// The font has ASCII only. Gives the last MAX_LABEL letters at most.
static size_t to_letters(Str label, char letters[MAX_LABEL])
{
    size_t count = 0;
    for (size_t at = label.len - MIN(label.len, MAX_LABEL); at < label.len;) {
        uint32_t code = utf8_next(label, &at);
        letters[count++] = (char)(code >= ' ' && code <= '~' ? code : '?');
    }
    return count;
}

// Where a line that ends at `end` starts: after a slash if there is one, and else where it must.
static size_t line_start(const Sheet *sheet, const char *letters, size_t end, bool at_slash)
{
    size_t start = end;
    for (uint32_t width = 0; start > 0; start--)
        if ((width += letter_width(sheet, letters[start - 1])) > sheet->tile_width)
            break;
    for (size_t i = start; at_slash && start > 0 && i < end; i++)
        if (letters[i - 1] == '/')
            return i;
    return start;
}

static void draw_label(const Sheet *sheet, uint32_t left, uint32_t top, Str label)
{
    char letters[MAX_LABEL];
    size_t breaks[LABEL_LINES + 1];
    breaks[LABEL_LINES] = to_letters(label, letters);
    for (int line = LABEL_LINES; line-- > 0;)
        breaks[line] = line_start(sheet, letters, breaks[line + 1], line > 0);
    for (int line = 0; line < LABEL_LINES; line++) {
        uint32_t x = left;
        for (size_t i = breaks[line]; i < breaks[line + 1]; i++) {
            draw_letter(sheet, x, top, letters[i]);
            x += letter_width(sheet, letters[i]);
        }
        top += x > left ? LINE_HEIGHT * sheet->text_scale : 0;
    }
}

void sheet_put(Sheet *sheet, size_t index, const Surface *tile, Str label)
{
    const Surface *picture = &sheet->picture;
    uint32_t width = sheet->tile_width, height = sheet->tile_height;
    uint32_t left = GAP + (uint32_t)(index % sheet->columns) * (width + GAP);
    uint32_t top = GAP + (uint32_t)(index / sheet->columns) * cell_height(sheet);
    for (uint32_t y = 0; y < height; y++) {
        if (tile) {
            memcpy(picture->data + 4 * ((size_t)(top + y) * picture->width + left),
                   tile->data + 4 * (size_t)y * width, 4 * (size_t)width);
            continue;
        }
        uint32_t x = left + y * width / height, mirrored = 2 * left + width - 1 - x;
        fill_box(picture, x, top + y, x + 1, top + y + 1, alarm);
        fill_box(picture, mirrored, top + y, mirrored + 1, top + y + 1, alarm);
    }
    draw_label(sheet, left, top + height + GAP, label);
}

// Reads and writes PNG files with lib/image and with stb, on one core.
//
//   bench_png FILE.png...
#include "base/os.h"
#include "base/path.h"
#include "image/decode.h"
#include "image/read.h"
#include "image/write.h"

#include <stb_image.h>
#include <stb_image_write.h>
#include <stdio.h>

enum { OUR_READ, STB_READ, OUR_WRITE, STB_WRITE, TASK_COUNT, RUNS = 5 };

typedef struct {
    Str file;
    Surface pixels;
    const uint8_t *plain; // with only the channels that the picture needs, as stb writes it
    int channels;
} Sample;

static void count_bytes(void *total, void *data, int size)
{
    (void)data;
    *(size_t *)total += (size_t)size;
}

// Gives the size of what it wrote.
static size_t run_task(int task, const Sample *sample)
{
    Arena arena = {0};
    Image image;
    Str file = {0};
    int width = (int)sample->pixels.width, height = (int)sample->pixels.height;
    if (task == OUR_READ)
        image_read(&arena, NULL, STR(""), sample->file, &image);
    else if (task == STB_READ)
        stbi_image_free(stbi_load_from_memory((const uint8_t *)sample->file.ptr,
                                              (int)sample->file.len, &width, &height, NULL, 4));
    else if (task == OUR_WRITE)
        png_write(&arena, NULL, STR(""), &sample->pixels, &file);
    else
        stbi_write_png_to_func(count_bytes, &file.len, width, height, sample->channels,
                               sample->plain, 0);
    arena_free(&arena);
    return file.len;
}

static bool load_sample(Arena *arena, const char *path, Sample *sample)
{
    Image image;
    if (os_read_file(arena, str_from(path), IMAGE_MAX_BYTES, &sample->file) ||
        !image_read(arena, NULL, STR(""), sample->file, &image))
        return false;
    sample->pixels = image.surfaces[0];
    size_t channels = surface_is_opaque(&sample->pixels) ? 3 : 4;
    size_t size = surface_size(&sample->pixels) / 4 * channels;
    uint8_t *plain = arena_array(arena, uint8_t, size);
    for (size_t i = 0; i < size; i++)
        plain[i] = sample->pixels.data[i / channels * 4 + i % channels];
    sample->plain = plain;
    sample->channels = (int)channels;
    return true;
}

static void print_row(Str name, double megapixels, const double seconds[TASK_COUNT],
                      const double bytes[TASK_COUNT])
{
    printf("%-22.*s %7.1f %7.1f %6.1fx %8.1f %7.1f %6.1fx %7.2f\n", STR_ARG(name),
           megapixels / seconds[OUR_READ], megapixels / seconds[STB_READ],
           seconds[STB_READ] / seconds[OUR_READ], megapixels / seconds[OUR_WRITE],
           megapixels / seconds[STB_WRITE], seconds[STB_WRITE] / seconds[OUR_WRITE],
           bytes[OUR_WRITE] / bytes[STB_WRITE]);
}

int main(int count, char **paths)
{
    double all_megapixels = 0, all_seconds[TASK_COUNT] = {0}, all_bytes[TASK_COUNT] = {0};
    printf("%-22s %7s %7s %7s %8s %7s %7s %7s\n", "megapixels a second", "read", "stb", "ratio",
           "write", "stb", "ratio", "size");
    for (int i = 1; i < count; i++) {
        Arena arena = {0};
        Sample sample;
        if (!load_sample(&arena, paths[i], &sample)) {
            fprintf(stderr, "cannot read %s\n", paths[i]);
            return 1;
        }
        double seconds[TASK_COUNT], bytes[TASK_COUNT];
        for (int task = 0; task < TASK_COUNT; task++) {
            for (int run = 0; run < (task == STB_WRITE ? 1 : RUNS); run++) {
                double start = os_cpu_seconds();
                bytes[task] = (double)run_task(task, &sample);
                double taken = os_cpu_seconds() - start;
                seconds[task] = run ? MIN(seconds[task], taken) : taken;
            }
            all_seconds[task] += seconds[task];
            all_bytes[task] += bytes[task];
        }
        double megapixels = sample.pixels.width * 1e-6 * sample.pixels.height;
        all_megapixels += megapixels;
        print_row(path_name(str_from(paths[i])), megapixels, seconds, bytes);
        arena_free(&arena);
    }
    if (count > 1)
        print_row(STR("all"), all_megapixels, all_seconds, all_bytes);
    return 0;
}

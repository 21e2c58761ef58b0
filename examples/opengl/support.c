#include "support.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("draw_pack: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(1);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        fail("out of memory");
    return memory;
}

char *read_file(const char *folder, const char *name, size_t *size)
{
    char path[4096];
    snprintf(path, sizeof path, "%s%s%s", folder ? folder : "", folder ? "/" : "", name);
    FILE *file = fopen(path, "rb");
    long length = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (length < 0)
        fail("cannot read %s: %s", path, strerror(errno));
    char *bytes = allocate((size_t)length + 1, 1);
    rewind(file);
    if (fread(bytes, 1, length, file) != (size_t)length)
        fail("cannot read all of %s", path);
    fclose(file);
    if (size)
        *size = length;
    return bytes;
}

cJSON *read_json(const char *folder, const char *name)
{
    char *source = read_file(folder, name, NULL);
    cJSON *json = cJSON_Parse(source);
    free(source);
    if (!cJSON_IsObject(json))
        fail("%s is not a JSON object", name);
    return json;
}

static const char *name_of(const cJSON *json)
{
    return json && json->string ? json->string : "an item";
}

cJSON *find(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

cJSON *get(const cJSON *object, const char *key)
{
    cJSON *value = find(object, key);
    if (!value)
        fail("there is no \"%s\" in %s", key, name_of(object));
    return value;
}

const char *text(const cJSON *string)
{
    if (!cJSON_IsString(string))
        fail("%s should be a string", name_of(string));
    return string->valuestring;
}

bool is(const cJSON *string, const char *value)
{
    return cJSON_IsString(string) && strcmp(string->valuestring, value) == 0;
}

int whole(const cJSON *number)
{
    if (!cJSON_IsNumber(number) || number->valueint < 0 || number->valueint > 1 << 24)
        fail("%s should be a whole number", name_of(number));
    return number->valueint;
}

void read_floats(const cJSON *array, float *floats, int count)
{
    for (const cJSON *item = array ? array->child : NULL; item && count--; item = item->next)
        *floats++ = (float)item->valuedouble;
}

#include "example.h"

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

// Zeroed, and with a byte to spare that ends a text.
void *allocate(size_t size)
{
    void *memory = calloc(size + 1, 1);
    if (!memory)
        fail("out of memory");
    return memory;
}

GLuint make_buffer(GLenum kind, const void *bytes, size_t size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(kind, buffer);
    glBufferData(kind, size, bytes, GL_STATIC_DRAW);
    return buffer;
}

char *read_file(const char *folder, const char *name, size_t *size)
{
    char path[4096];
    snprintf(path, sizeof path, "%s%s%s", folder ? folder : "", folder ? "/" : "", name);
    FILE *file = fopen(path, "rb");
    long length = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (length < 0)
        fail("cannot read %s: %s", path, strerror(errno));
    char *bytes = allocate(length);
    rewind(file);
    *size = fread(bytes, 1, length, file);
    fclose(file);
    return bytes;
}

cJSON *read_json(const char *folder, const char *name)
{
    size_t size;
    char *source = read_file(folder, name, &size);
    cJSON *json = cJSON_ParseWithLength(source, size);
    free(source);
    if (!json)
        fail("%s is not JSON", name);
    return json;
}

cJSON *find(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

cJSON *get(const cJSON *object, const char *key)
{
    if (!find(object, key))
        fail("there is no \"%s\" in %s", key, object->string ? object->string : "an object");
    return find(object, key);
}

const char *text(const cJSON *string)
{
    if (!cJSON_IsString(string))
        fail("a string is missing");
    return string->valuestring;
}

bool is(const cJSON *string, const char *value)
{
    return cJSON_IsString(string) && strcmp(string->valuestring, value) == 0;
}

void read_floats(const cJSON *array, float *floats, int most)
{
    for (const cJSON *item = array ? array->child : NULL; item && most--; item = item->next)
        *floats++ = (float)item->valuedouble;
}

// Names from the pack reach the header only through c_text.h, and never go into a comment.
#include "pack/c_header.h"

#include "base/bytes.h"
#include "base/hash.h"
#include "base/number.h"
#include "pack/c_text.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    const Pack *pack;
    Str lower, upper; // the prefix
    Buf text;
} Writer;

// Like buf_format, with `$` for the prefix in lower case, and `@` for it in capitals.
PRINTF_LIKE(2, 3) static void emit(Writer *w, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    Str text = str_vformat(w->arena, format, args);
    va_end(args);
    for (const char *c = text.ptr; *c; c++)
        buf_append(&w->text, *c == '$' ? w->lower : *c == '@' ? w->upper : (Str){c, 1});
}

static const char *quoted(Writer *w, Str text)
{
    return c_string_literal(w->arena, text).ptr;
}

// Uniform blocks.

static int compare_offsets(const void *a, const void *b)
{
    uint32_t first = ((const PackMember *)a)->offset, second = ((const PackMember *)b)->offset;
    return (first > second) - (first < second);
}

// GLSL's name, unless C cannot take it. `taken` starts with the names of all the block's members.
static Str field_name(Writer *w, Map *taken, Str name, bool is_member)
{
    if (is_member && c_is_identifier(name) && !c_is_reserved(name))
        return name;
    if (!c_is_identifier(name))
        name = str_format(w->arena, "member_%s", hash_hex(w->arena, hash_str(name), 8).ptr);
    while (map_get(taken, name))
        name = str_format(w->arena, "%s_", name.ptr);
    map_put(w->arena, taken, name, taken);
    return name;
}

static void write_padding(Writer *w, Map *taken, uint32_t from, uint32_t to)
{
    if (to > from)
        emit(w, "    uint8_t %s[%u];\n",
             field_name(w, taken, str_format(w->arena, "pad_%u", from), false).ptr, to - from);
}

// An array's elements are as wide as its stride. Gives the field's size.
static uint32_t write_field(Writer *w, const PackMember *member, Str name)
{
    uint32_t width = member->stride ? member->stride / sizeof(float) : member->floats;
    emit(w, "    %s %s", member->is_int ? "int32_t" : "float", name.ptr);
    if (member->stride)
        emit(w, "[%u]", member->count);
    if (width > 1)
        emit(w, "[%u]", width);
    emit(w, width > member->floats ? "; // %s, padded\n" : "; // %s\n", member->type.ptr);
    return member->count * width * sizeof(float);
}

static void write_struct(Writer *w, const PackBlock *block, const char *id)
{
    size_t count = block->members.count;
    PackMember *members = arena_copy(w->arena, block->members.items, count * sizeof *members);
    qsort(members, count, sizeof *members, compare_offsets);
    Map taken = {0};
    for (size_t i = 0; i < count; i++)
        map_put(w->arena, &taken, members[i].name, &taken);

    emit(w, "typedef struct $_block_%s {\n", id);
    uint32_t end = 0;
    for (PackMember *member = members; member < members + count; member++) {
        write_padding(w, &taken, end, member->offset);
        member->name = field_name(w, &taken, member->name, true);
        end = member->offset + write_field(w, member, member->name);
    }
    write_padding(w, &taken, end, block->size);
    emit(w, "} $_block_%s;\n", id);
    for (size_t i = 0; i < count; i++)
        emit(w, "@_CHECK(offsetof($_block_%s, %s) == %u);\n", id, members[i].name.ptr,
             members[i].offset);
    emit(w, "@_CHECK(sizeof($_block_%s) == %u);\n\n", id, block->size);
}

static void write_blocks(Writer *w)
{
    StrList names = {0};
    for (size_t i = 0; i < w->pack->blocks.count; i++)
        *list_push(w->arena, &names) = w->pack->blocks.items[i].name;
    const Str *ids = c_identifiers(w->arena, names);
    emit(w, "// Uniform blocks, in std140 layout. Matrices are column-major.\n\n");
    for (size_t i = 0; i < names.count; i++) {
        const PackBlock *block = &w->pack->blocks.items[i];
        emit(w, "enum { @_BLOCK_SET_%s = %u, @_BLOCK_BINDING_%s = %u };\n", ids[i].ptr, block->set,
             ids[i].ptr, block->binding);
        write_struct(w, block, str_lower(w->arena, ids[i]).ptr);
    }
}

// Samplers and attributes.

typedef struct {
    Str name, template;
    uint32_t set, number;
} Slot;

typedef struct {
    LIST(Slot) list; // each once for every template that has it
    Map listed, first_by_name, ambiguous;
} Slots;

static void add_slot(Arena *arena, Slots *slots, Slot slot)
{
    Str both = str_format(arena, "%.*s %s", STR_ARG(slot.template), slot.name.ptr);
    if (map_get(&slots->listed, both))
        return;
    map_put(arena, &slots->listed, both, slots);
    *list_push(arena, &slots->list) = slot;
    const Slot *first = map_get(&slots->first_by_name, slot.name);
    if (!first)
        map_put(arena, &slots->first_by_name, slot.name, arena_copy(arena, &slot, sizeof slot));
    else if (first->set != slot.set || first->number != slot.number)
        map_put(arena, &slots->ambiguous, slot.name, slots);
}

static int compare_slots(const void *a, const void *b)
{
    const Slot *first = a, *second = b;
    if (first->number != second->number)
        return first->number < second->number ? -1 : 1;
    return str_compare(first->name, second->name);
}

// Leaves each slot once, by number, with its identifier as its name. Where templates disagree about
// a name, each one's name goes before it.
static void name_slots(Arena *arena, Slots *slots)
{
    size_t count = 0;
    StrList names = {0};
    for (size_t i = 0; i < slots->list.count; i++) {
        Slot slot = slots->list.items[i];
        const Slot *first = map_get(&slots->first_by_name, slot.name);
        if (map_get(&slots->ambiguous, slot.name))
            slot.name = str_format(arena, "%.*s %s", STR_ARG(slot.template), slot.name.ptr);
        else if (!str_equal(first->template, slot.template))
            continue;
        slots->list.items[count++] = slot;
        *list_push(arena, &names) = slot.name;
    }
    slots->list.count = count;
    const Str *ids = c_identifiers(arena, names);
    for (size_t i = 0; i < count; i++)
        slots->list.items[i].name = ids[i];
    if (count)
        qsort(slots->list.items, count, sizeof(Slot), compare_slots);
}

static void write_slots(Writer *w)
{
    Slots samplers = {0}, attributes = {0};
    for (size_t p = 0; p < w->pack->programs.count; p++) {
        const PackProgram *program = &w->pack->programs.items[p];
        Str key = program->key, template = str_next(&key, ':');
        for (size_t i = 0; i < program->samplers.count; i++) {
            const PackSampler *s = &program->samplers.items[i];
            add_slot(w->arena, &samplers, (Slot){s->name, template, s->set, s->binding});
        }
        for (size_t i = 0; i < program->attributes.count; i++) {
            const PackAttribute *a = &program->attributes.items[i];
            add_slot(w->arena, &attributes, (Slot){a->name, template, 0, a->location});
        }
    }
    name_slots(w->arena, &samplers);
    name_slots(w->arena, &attributes);

    emit(w,
         "// Samplers. A binding is also the OpenGL texture unit and the Direct3D register.\n\n");
    for (size_t i = 0; i < samplers.list.count; i++) {
        const Slot *s = &samplers.list.items[i];
        emit(w, "enum { @_SAMPLER_SET_%s = %u, @_SAMPLER_BINDING_%s = %u };\n", s->name.ptr, s->set,
             s->name.ptr, s->number);
    }
    emit(w, "\n// Vertex attributes.\n\n");
    for (size_t i = 0; i < attributes.list.count; i++)
        emit(w, "enum { @_LOCATION_%s = %u };\n", attributes.list.items[i].name.ptr,
             attributes.list.items[i].number);
}

// Targets and materials.

static void write_enumeration(Writer *w, const char *kind, StrList names)
{
    const char *upper = c_upper_case(w->arena, str_from(kind)).ptr;
    const Str *ids = c_identifiers(w->arena, names);
    emit(w, "\nenum {\n");
    for (size_t i = 0; i < names.count; i++)
        emit(w, "    @_%s_%s,\n", upper, ids[i].ptr);
    emit(w, "    @_NUM_%sS\n};\n\n@_TABLE char *const $_%s_names[] = {\n", upper, kind);
    for (size_t i = 0; i < names.count; i++)
        emit(w, "    %s,\n", quoted(w, names.items[i]));
    emit(w, "    NULL,\n};\n");
}

static void write_names(Writer *w)
{
    StrList targets = {0}, materials = {0};
    for (size_t i = 0; i < w->pack->targets.count; i++)
        *list_push(w->arena, &targets) = w->pack->targets.items[i].name;
    for (size_t i = 0; i < w->pack->materials.count; i++)
        *list_push(w->arena, &materials) = w->pack->materials.items[i].name;
    emit(w, "\n// Targets and materials, with their names in the manifest.\n");
    write_enumeration(w, "target", targets);
    write_enumeration(w, "material", materials);
}

// Embedded shaders.

static const char shader_types[] =
    "\n// Shaders. Text is followed by a NUL that `size` does not count.\n\n"
    "typedef struct $_shader {\n"
    "    const void *code; // NULL for a target that does not need the program\n"
    "    size_t size;\n"
    "} $_shader;\n\n"
    "typedef struct $_program {\n"
    "    const char *name, *key;\n"
    "    $_shader vertex[@_NUM_TARGETS], fragment[@_NUM_TARGETS];\n"
    "} $_program;\n\n"
    "// A number is -1 where any value suits.\n"
    "typedef struct $_variant {\n"
    "    int material, target, lights, fog, skinning, program;\n"
    "} $_variant;\n\n";

static const char find_function[] =
    "// The program to draw a material with, or NULL. It searches, so keep the result.\n"
    "static inline @_UNUSED const $_program *\n"
    "$_find(int material, int target, int lights, int fog, int skinning)\n"
    "{\n"
    "    for (const $_variant *v = $_variants; v->material >= 0; v++)\n"
    "        if (v->material == material && (v->target < 0 || v->target == target) &&\n"
    "            (v->lights < 0 || v->lights == lights) && (v->fog < 0 || v->fog == fog) &&\n"
    "            v->skinning == skinning)\n"
    "            return &$_programs[v->program];\n"
    "    return NULL;\n"
    "}\n";

// As numbers, since compilers limit a string literal's length. SPIR-V is words, to be aligned.
static void write_code(Writer *w, size_t place, Str code, bool is_spirv)
{
    enum { ITEMS_A_LINE = 16 };
    size_t step = is_spirv ? sizeof(uint32_t) : 1;
    emit(w, "static const %s $_code_%zu[] = {", is_spirv ? "uint32_t" : "unsigned char", place);
    for (size_t at = 0; at + step <= code.len; at += step) {
        if (at / step % ITEMS_A_LINE == 0)
            buf_append(&w->text, STR("\n    "));
        buf_int(&w->text, is_spirv ? load_u32(code.ptr + at) : (uint8_t)code.ptr[at]);
        buf_char(&w->text, ',');
    }
    emit(w, "%s\n};\n", is_spirv ? "" : "0");
}

static size_t file_place(const Writer *w, const PackFile *file)
{
    return (size_t)(file - w->pack->files.items);
}

static bool write_all_code(Writer *w, Diags *diags)
{
    for (size_t i = 0; i < w->pack->files.count; i++) {
        const PackFile *file = &w->pack->files.items[i];
        Str code;
        if (!str_starts_with(file->path, STR("shaders/")))
            continue;
        if (!pack_read(w->pack, w->arena, diags, file, &code))
            return false;
        write_code(w, i, code, str_ends_with_nocase(file->path, STR(".spv")));
    }
    return true;
}

static void write_stage(Writer *w, const PackProgram *program, bool is_vertex)
{
    emit(w, "\n     {");
    for (size_t t = 0; t < w->pack->targets.count; t++) {
        const PackFile *file = is_vertex ? program->stages[t].vertex : program->stages[t].fragment;
        if (file)
            emit(w, "{$_code_%zu, %zu}, ", file_place(w, file), (size_t)file->size);
        else
            emit(w, "{NULL, 0}, ");
    }
    emit(w, "},");
}

static void write_programs(Writer *w)
{
    emit(w, "\nenum { @_NUM_PROGRAMS = %zu };\n\n@_TABLE $_program $_programs[] = {\n",
         w->pack->programs.count);
    for (size_t i = 0; i < w->pack->programs.count; i++) {
        const PackProgram *program = &w->pack->programs.items[i];
        emit(w, "    {%s, %s,", quoted(w, program->name), quoted(w, program->key));
        write_stage(w, program, true);
        write_stage(w, program, false);
        emit(w, "},\n");
    }
    emit(w, "    {NULL, NULL, {{NULL, 0}}, {{NULL, 0}}},\n};\n\n");
}

static void write_body(Writer *w, const PackMaterial *body, size_t material, int target)
{
    for (size_t i = 0; i < body->variants.count; i++) {
        const PackVariant *v = &body->variants.items[i];
        emit(w, "    {%zu, %d, %d, %d, %d, %td},\n", material, target, v->axes.lights, v->axes.fog,
             MAX(v->axes.skinning, 0), v->program - w->pack->programs.items);
    }
}

static void write_variants(Writer *w)
{
    emit(w, "@_TABLE $_variant $_variants[] = {\n");
    for (size_t m = 0; m < w->pack->materials.count; m++) {
        const PackMaterial *material = &w->pack->materials.items[m];
        if (!material->overrides)
            write_body(w, material, m, PACK_ANY);
        for (size_t t = 0; material->overrides && t < w->pack->targets.count; t++)
            write_body(w, pack_body(material, t), m, (int)t);
    }
    emit(w, "    {-1, -1, -1, -1, -1, -1},\n};\n\n");
}

static bool write_shaders(Writer *w, Diags *diags)
{
    emit(w, shader_types);
    if (!write_all_code(w, diags))
        return false;
    write_programs(w);
    write_variants(w);
    emit(w, find_function);
    return true;
}

static const char opening[] =
    "// Generated by vmtc " VMTC_VERSION_TEXT ". Edits will be lost.\n"
    "#ifndef @_GENERATED_BY_VMTC\n"
    "#define @_GENERATED_BY_VMTC\n\n"
    "#include <stddef.h>\n"
    "#include <stdint.h>\n\n"
    "#ifdef __cplusplus\n"
    "#define @_CHECK(fact) static_assert(fact, \"the struct does not match the shaders\")\n"
    "#else\n"
    "#define @_CHECK(fact) _Static_assert(fact, \"the struct does not match the shaders\")\n"
    "#endif\n\n"
    "#ifdef __GNUC__\n"
    "#define @_UNUSED __attribute__((unused))\n"
    "#else\n"
    "#define @_UNUSED\n"
    "#endif\n"
    "#define @_TABLE static @_UNUSED const\n\n";

bool pack_c_header(Arena *arena, Diags *diags, const Pack *pack, HeaderOptions options, Str *text)
{
    Str prefix = options.prefix.len ? options.prefix : STR("pack");
    Writer w = {arena, pack, str_lower(arena, prefix), c_upper_case(arena, prefix), {arena}};
    emit(&w, opening);
    write_blocks(&w);
    write_slots(&w);
    write_names(&w);
    if (options.embed_shaders && !write_shaders(&w, diags))
        return false;
    emit(&w, "\n#undef @_CHECK\n#undef @_UNUSED\n#undef @_TABLE\n#endif\n");
    *text = buf_str(&w.text);
    return true;
}

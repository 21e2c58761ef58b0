// Opens a pack: reads the manifest, apart from its materials, and checks it.
#include "base/os.h"
#include "base/path.h"
#include "pack/names.h"
#include "pack/reader.h"

enum { MAX_MANIFEST_SIZE = 1 << 30, MAX_PACK_TARGETS = 64, MAX_SIDE = 65536, MAX_FRAMES = 65536 };

Str index_add(Reader *reader, Index *index, const cJSON *member, void *thing)
{
    Str name = as_key(&reader->fields, member);
    if (map_get(&index->by_name, name))
        fields_fail(&reader->fields, member, "the %s \"%s\" is listed twice", index->kind,
                    name.ptr);
    map_put(reader->fields.arena, &index->by_name, name, thing);
    return name;
}

void *index_find(Reader *reader, const Index *index, const cJSON *item, Str name)
{
    void *thing = map_get(&index->by_name, name);
    if (!thing)
        fields_fail(&reader->fields, item, "the manifest lists no %s \"%.*s\"", index->kind,
                    STR_ARG(name));
    return thing;
}

bool read_target_key(Reader *reader, const cJSON *member, size_t *place)
{
    const PackTarget *target =
        index_find(reader, &reader->targets, member, str_from(member->string));
    *place = target ? (size_t)(target - reader->pack->targets.items) : 0;
    return target != NULL;
}

static const PackFile *read_file_name(Reader *reader, const cJSON *item)
{
    return index_find(reader, &reader->files, item, as_str(&reader->fields, item));
}

static uint32_t read_count(Fields *fields, const cJSON *object, const char *key, int least,
                           int most)
{
    return (uint32_t)as_int(fields, field(fields, object, key), least, most);
}

static uint32_t read_slot(Fields *fields, const cJSON *object, const char *key)
{
    return read_count(fields, object, key, 0, PACK_MAX_BINDING - 1);
}

static void read_targets(Reader *reader, const cJSON *targets)
{
    Fields *f = &reader->fields;
    const cJSON *item = first_member(f, targets);
    if (count_from(item) > MAX_PACK_TARGETS)
        fields_fail(f, targets, "a pack may have at most %d targets", MAX_PACK_TARGETS);
    list_reserve(f->arena, &reader->pack->targets, count_from(item));
    for (; item && !f->failed; item = item->next) {
        PackTarget *target = list_push(f->arena, &reader->pack->targets);
        target->name = index_add(reader, &reader->targets, item, target);
        target->language = as_choice(f, field(f, item, "language"), pack_language_names);
        target->version = (int)read_count(f, item, "version", 1, 9999);
        target->clip_zero_to_one =
            as_choice(f, field(f, item, "clip_depth"), pack_clip_depth_names);
        target->clip_y_down = as_choice(f, field(f, item, "clip_y"), pack_clip_y_names);
    }
}

bool pack_path_is_inside(Str path)
{
    bool names_a_drive = path.len > 1 && path.ptr[1] == ':';
    bool inside = path.len && path.ptr[path.len - 1] != '/' && !names_a_drive &&
                  str_find_char(path, '\\') == STR_NONE;
    while (inside && path.len) {
        Str part = str_next(&path, '/');
        inside = part.len && !str_is(part, ".") && !str_is(part, "..");
    }
    return inside;
}

static void read_files(Reader *reader, const cJSON *files)
{
    Fields *f = &reader->fields;
    const cJSON *item = first_member(f, files);
    list_reserve(f->arena, &reader->pack->files, count_from(item));
    for (; item && !f->failed; item = item->next) {
        PackFile *file = list_push(f->arena, &reader->pack->files);
        file->path = index_add(reader, &reader->files, item, file);
        if (!pack_path_is_inside(file->path))
            fields_fail(f, item, "the path \"%s\" leaves the pack", file->path.ptr);
        file->size = (uint64_t)as_int(f, field(f, item, "size"), 0, INT64_C(1) << 40);
        file->hash = as_str(f, field(f, item, "xxh128"));
    }
}

static PackMember read_member(Fields *f, const cJSON *item)
{
    PackMember member = {
        .name = as_str(f, field(f, item, "name")),
        .offset = read_count(f, item, "offset", 0, INT32_MAX),
        .count = (uint32_t)as_int(f, field_optional(item, "count"), 1, PACK_MAX_BLOCK_SIZE),
        .stride = (uint32_t)as_int(f, field_optional(item, "stride"), 0, PACK_MAX_BLOCK_SIZE),
    };
    if (!pack_set_member_type(&member, as_str(f, field(f, item, "type"))))
        fields_fail(f, item, "\"%s\" has a type that packs do not have", member.name.ptr);
    if (member.count > 1 && member.stride < member.floats * sizeof(float))
        fields_fail(f, item, "the elements of \"%s\" overlap", member.name.ptr);
    return member;
}

static void read_blocks(Reader *reader, const cJSON *blocks)
{
    Fields *f = &reader->fields;
    const cJSON *item = first_member(f, blocks);
    list_reserve(f->arena, &reader->pack->blocks, count_from(item));
    for (; item && !f->failed; item = item->next) {
        PackBlock *block = list_push(f->arena, &reader->pack->blocks);
        block->name = index_add(reader, &reader->blocks, item, block);
        block->role = as_choice(f, field(f, item, "role"), pack_role_names);
        block->set = read_slot(f, item, "set");
        block->binding = read_slot(f, item, "binding");
        block->size = read_count(f, item, "size", 1, PACK_MAX_BLOCK_SIZE);
        for (const cJSON *m = first_element(f, field(f, item, "members")); m; m = m->next)
            *list_push(f->arena, &block->members) = read_member(f, m);
    }
}

static void read_interface(Reader *reader, const cJSON *item, PackProgram *program)
{
    Fields *f = &reader->fields;
    for (const cJSON *a = first_element(f, field(f, item, "attributes")); a; a = a->next)
        *list_push(f->arena, &program->attributes) = (PackAttribute){
            .name = as_str(f, field(f, a, "name")),
            .type = as_str(f, field(f, a, "type")),
            .semantic = as_str(f, field(f, a, "semantic")),
            .location = read_slot(f, a, "location"),
        };
    for (const cJSON *b = first_element(f, field(f, item, "blocks")); b; b = b->next)
        *list_push(f->arena, &program->blocks) =
            index_find(reader, &reader->blocks, b, as_str(f, b));
    for (const cJSON *s = first_element(f, field(f, item, "samplers")); s; s = s->next)
        *list_push(f->arena, &program->samplers) = (PackSampler){
            .name = as_str(f, field(f, s, "name")),
            .set = read_slot(f, s, "set"),
            .binding = read_slot(f, s, "binding"),
            .is_cube = as_choice(f, field(f, s, "type"), pack_texture_type_names),
        };
}

static void read_programs(Reader *reader, const cJSON *programs)
{
    Fields *f = &reader->fields;
    Pack *pack = reader->pack;
    const cJSON *item = first_member(f, programs);
    list_reserve(f->arena, &pack->programs, count_from(item));
    for (; item && !f->failed; item = item->next) {
        PackProgram *program = list_push(f->arena, &pack->programs);
        program->name = index_add(reader, &reader->programs, item, program);
        program->key = as_str(f, field(f, item, "key"));
        map_put(f->arena, &pack->programs_by_key, program->key, program);
        for (const cJSON *k = first_element(f, field_optional(item, "aliases")); k; k = k->next) {
            Str alias = as_str(f, k);
            *list_push(f->arena, &program->aliases) = alias;
            map_put(f->arena, &pack->programs_by_key, alias, program);
        }
        read_interface(reader, item, program);

        program->stages = arena_array(f->arena, PackStages, pack->targets.count);
        size_t place;
        for (const cJSON *t = first_member(f, field(f, item, "targets"));
             t && read_target_key(reader, t, &place); t = t->next)
            program->stages[place] = (PackStages){read_file_name(reader, field(f, t, "vertex")),
                                                  read_file_name(reader, field(f, t, "fragment"))};
    }
}

static PackImage read_image(Reader *reader, const cJSON *item, uint32_t frames)
{
    Fields *f = &reader->fields;
    PackImage image = {
        .format = as_str(f, field(f, item, "format")),
        .width = read_count(f, item, "width", 1, MAX_SIDE),
        .height = read_count(f, item, "height", 1, MAX_SIDE),
        .mips = read_count(f, item, "mips", 1, 17),
    };
    for (const cJSON *file = first_element(f, field(f, item, "files")); file; file = file->next)
        *list_push(f->arena, &image.files) = read_file_name(reader, file);
    if (image.files.count != frames)
        fields_fail(f, item, "there are %zu files for %u frames", image.files.count, frames);
    return image;
}

static void read_textures(Reader *reader, const cJSON *textures)
{
    Fields *f = &reader->fields;
    Pack *pack = reader->pack;
    const cJSON *item = first_member(f, textures);
    list_reserve(f->arena, &pack->textures, count_from(item));
    for (; item && !f->failed; item = item->next) {
        PackTexture *texture = list_push(f->arena, &pack->textures);
        texture->name = index_add(reader, &reader->textures, item, texture);
        texture->is_cube = as_choice(f, field(f, item, "type"), pack_texture_type_names);
        texture->is_srgb = as_choice(f, field(f, item, "color_space"), pack_color_space_names);
        texture->frames = read_count(f, item, "frames", 1, MAX_FRAMES);
        texture->images = arena_array(f->arena, PackImage, pack->targets.count);
        size_t place;
        for (const cJSON *t = first_member(f, field(f, item, "targets"));
             t && read_target_key(reader, t, &place); t = t->next)
            texture->images[place] = read_image(reader, t, texture->frames);
    }
}

static void read_cube_maps(Reader *reader, const cJSON *cube_maps)
{
    Fields *f = &reader->fields;
    for (const cJSON *item = first_member(f, cube_maps); item; item = item->next)
        *list_push(f->arena, &reader->pack->cube_maps) = (PackCubeMap){
            as_key(f, item), index_find(reader, &reader->textures, item, as_str(f, item))};
}

static void read_format(Fields *f)
{
    const cJSON *format = field(f, f->root, "format");
    int64_t number = as_int(f, format, 1, INT32_MAX);
    if (number <= PACK_FORMAT)
        return;
    f->id = DIAG_NEWER_PACK;
    fields_fail(f, format, "the pack has format %d, and this vmtc reads format %d", (int)number,
                PACK_FORMAT);
}

static bool uses_block(const PackMaterial *material, const PackBlock *block)
{
    for (size_t v = 0; v < material->variants.count; v++) {
        const PackProgram *program = material->variants.items[v].program;
        for (size_t i = 0; i < program->blocks.count; i++)
            if (program->blocks.items[i] == block)
                return true;
    }
    return false;
}

// ", which is used by a, b and 3 more"; or nothing.
static Str name_users(Arena *arena, const Pack *pack, const PackBlock *block)
{
    enum { MOST_NAMED = 12 };
    Buf text = {.arena = arena};
    size_t count = 0;
    for (size_t i = 0; i < pack->materials.count; i++)
        if (uses_block(&pack->materials.items[i], block) && count++ < MOST_NAMED)
            buf_format(&text, ", %s%s", count == 1 ? "which is used by " : "",
                       pack->materials.items[i].name.ptr);
    if (count > MOST_NAMED)
        buf_format(&text, " and %zu more", count - MOST_NAMED);
    return buf_str(&text);
}

// This waits for the materials, so that it can name those that a wrong offset spoils.
static void check_extents(Fields *f, const Pack *pack, const cJSON *blocks)
{
    const PackBlock *block = pack->blocks.items;
    for (const cJSON *b = first_member(f, blocks); b && !f->failed; b = b->next, block++) {
        const PackMember *member = block->members.items;
        for (const cJSON *m = first_element(f, field(f, b, "members")); m && !f->failed;
             m = m->next, member++) {
            uint64_t last = member->offset + (uint64_t)(member->count - 1) * member->stride;
            if (last + member->floats * sizeof(float) > block->size)
                fields_fail(f, m, "at offset %u, \"%s\" runs past the end of its block%s",
                            member->offset, member->name.ptr,
                            name_users(f->arena, pack, block).ptr);
        }
    }
}

// A section refers only to those before it here.
static void read_sections(Reader *reader)
{
    Fields *f = &reader->fields;
    Pack *pack = reader->pack;
    read_format(f);
    const cJSON *options = field_optional(f->root, "options");
    pack->generator = as_str(f, field_optional(f->root, "generator"));
    pack->dialect = as_str(f, field_optional(options, "dialect"));
    pack->ambient = as_str(f, field_optional(options, "ambient"));
    pack->texture_mode = as_str(f, field_optional(options, "textures"));
    read_targets(reader, field(f, f->root, "targets"));
    read_files(reader, field(f, f->root, "files"));
    read_blocks(reader, field(f, f->root, "blocks"));
    read_programs(reader, field(f, f->root, "programs"));
    reader->pack->programs_by_name = reader->programs.by_name;
    read_textures(reader, field(f, f->root, "textures"));
    read_cube_maps(reader, field_optional(f->root, "cube_maps"));
    read_materials(reader, field(f, f->root, "materials"));
    check_extents(f, pack, field(f, f->root, "blocks"));
}

static Pack *read_manifest(Arena *arena, Diags *diags, Str path, Str bytes, Pack origin)
{
    Reader reader = {
        .fields = {.arena = arena, .diags = diags, .id = DIAG_BAD_PACK},
        .pack = arena_copy(arena, &origin, sizeof origin),
        .targets = {"target"},
        .files = {"file"},
        .blocks = {"block"},
        .programs = {"program"},
        .textures = {"texture"},
    };
    cJSON *root = json_parse(arena, diags, path, bytes, &reader.fields.source);
    if (!root)
        return NULL;
    reader.fields.root = root;
    read_sections(&reader);
    cJSON_Delete(root);
    return reader.fields.failed ? NULL : reader.pack;
}

Pack *pack_open(Arena *arena, Diags *diags, Str path)
{
    FileInfo info;
    bool is_file = os_stat(path, &info) == OS_OK && info.kind == FILE_REGULAR;
    Str folder = is_file ? path_folder(path) : path;
    Str manifest = is_file ? path : path_join(arena, path, STR(PACK_MANIFEST)), bytes;
    OsError error = os_read_file(arena, manifest, MAX_MANIFEST_SIZE, &bytes);
    if (!error)
        return read_manifest(arena, diags, manifest, bytes,
                             (Pack){.folder = str_copy(arena, folder)});
    diag_file(diags, error == OS_TOO_LARGE ? DIAG_OVER_LIMIT : DIAG_CANNOT_READ, manifest,
              "cannot read the pack's manifest: %s", os_error_text(arena, error).ptr);
    if (error == OS_NOT_FOUND)
        diag_hint(diags, "a pack is a folder that `vmtc build` wrote");
    return NULL;
}

Pack *pack_open_memory(Arena *arena, Diags *diags, const Map *files)
{
    const Str *bytes = map_get(files, STR(PACK_MANIFEST));
    if (bytes)
        return read_manifest(arena, diags, STR(PACK_MANIFEST), *bytes,
                             (Pack){.folder = STR(""), .memory = files});
    diag_file(diags, DIAG_BAD_PACK, STR(PACK_MANIFEST), "the pack has no manifest");
    return NULL;
}

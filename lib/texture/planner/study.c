#include "texture/picture.h"
#include "texture/planner/passes.h"

#include <stdlib.h>

typedef LIST(Study *) Studies;

typedef struct {
    const PlannerOptions *options;
    Study **studies;
} StudyBatch;

// False if no program has the sampler.
static bool reflect_tap(const PlannerInput *input, Tap *tap)
{
    for (size_t i = 0; i < input->reflection_count; i++) {
        const ReflectedSampler *sampler = reflection_sampler(input->reflections[i], tap->serves);
        if (!sampler)
            continue;
        tap->read |= sampler->channels;
        tap->is_routable &= sampler->is_routable;
        if (!tap->coordinates)
            tap->coordinates = (uint64_t)(i + 1) << 32 | sampler->coordinates;
    }
    if (!tap->read)
        tap->read = ALL_CHANNEL_BITS; // only its size matters
    return tap->coordinates != 0;
}

void find_taps(Planner *planner, const PlannerInput *inputs, size_t count)
{
    planner->clients.items = arena_array(planner->arena, Client, count);
    planner->clients.count = planner->clients.capacity = count;
    for (size_t i = 0; i < count; i++) {
        Client *client = &planner->clients.items[i];
        client->result = &planner->result->materials[i];
        size_t uses = inputs[i].plan->textures.count;
        client->taps.items = arena_array(planner->arena, Tap, uses);
        client->taps.capacity = uses;
        for (size_t u = 0; u < uses; u++) {
            const TextureUse *use = &inputs[i].plan->textures.items[u];
            Tap tap = {.client = client, .use = *use, .serves = use->sampler, .is_routable = true};
            if (reflect_tap(&inputs[i], &tap))
                client->taps.items[client->taps.count++] = tap;
        }
    }
}

static Str address_key(const Picture *const *picture)
{
    return (Str){(const char *)picture, sizeof *picture};
}

const Study *study_of(const Planner *planner, const Picture *picture)
{
    return map_get(&planner->studies, address_key(&picture));
}

void tap_narrow(Tap *tap, uint8_t read)
{
    tap->read = read;
    ChannelSource *channels = tap->use.channels;
    if (!(tap->read & ALPHA_BIT)) {
        const Picture *picture = channels[0].picture;
        channels[CHANNEL_ALPHA] = (ChannelSource){picture, CHANNEL_ALPHA, .constant = 255};
    } else if (!(tap->read & COLOR_BITS)) {
        for (uint8_t c = 0; c < 3; c++)
            channels[c] = (ChannelSource){channels[CHANNEL_ALPHA].picture, c};
        tap->use.is_srgb = false;
        tap->use.content = tap->use.content == CONTENT_TABLE ? CONTENT_TABLE : CONTENT_DATA;
    }
}

static int compare_studies(const void *a, const void *b)
{
    const Picture *first = (*(Study *const *)a)->picture, *second = (*(Study *const *)b)->picture;
    int order = str_compare(first->name, second->name);
    return order ? order : str_compare(picture_path(first), picture_path(second));
}

static Studies list_pictures(Planner *planner)
{
    Studies studies = {0};
    for (size_t i = 0; i < planner->clients.count; i++) {
        Client *client = &planner->clients.items[i];
        for (Tap *tap = client->taps.items; tap < client->taps.items + client->taps.count; tap++) {
            if (tap->use.origin != ORIGIN_PICTURES)
                continue;
            tap_narrow(tap, tap->read);
            for (int c = 0; c < 4; c++) {
                const Picture *picture = tap->use.channels[c].picture;
                if (!picture || study_of(planner, picture))
                    continue;
                Study *study = *list_push(planner->arena, &studies) =
                    arena_new(planner->arena, Study);
                study->picture = picture;
                map_put(planner->arena, &planner->studies, address_key(&study->picture), study);
            }
        }
    }
    if (studies.count)
        qsort(studies.items, studies.count, sizeof *studies.items, compare_studies);
    return studies;
}

static void study_picture(Worker *worker, void *context, size_t index)
{
    const StudyBatch *batch = context;
    const PlannerOptions *options = batch->options;
    Study *study = batch->studies[index];
    study->diags.arena = worker->keep;
    study->is_readable =
        study->picture->file && options->recall &&
        options->recall(worker, options->recall_context, study->picture, &study->facts);
    Hash content = {0};
    Image image;
    if (!study->is_readable &&
        picture_read(worker, &study->diags, study->picture, &content, &image)) {
        study->is_readable = true;
        study->facts = facts_from_image(&image);
        study->facts.content = content;
    }
}

// Stands in for the content when no file is read.
static Hash hash_of_header(const Picture *picture)
{
    const ImageInfo *info = &picture->info;
    const uint32_t fields[] = {info->format, info->width,  info->height, info->mips,
                               info->faces,  info->frames, info->flags,  info->is_authored};
    Hash hash = hash_str(picture->name);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        hash = hash_more_int(hash, fields[i]);
    return hash;
}

// Counts each of the material's pictures as its file holds it, with the mips that it lacks.
static uint64_t picture_bytes(const Picture *picture)
{
    ImageInfo info = picture->info;
    if (info.is_authored && picture->file)
        info.mips = mip_count(info.width, info.height);
    return image_size(&info);
}

// Fails the material if one of its pictures is unreadable, and otherwise swaps in the originals.
static void settle_pictures(Planner *planner, Client *client)
{
    LIST(const Picture *) seen = {0};
    TextureCost cost = {.samplers_before = client->taps.count};
    for (Tap *tap = client->taps.items; tap < client->taps.items + client->taps.count; tap++) {
        for (int c = 0; c < 4 && tap->use.origin == ORIGIN_PICTURES; c++) {
            const Picture *picture = tap->use.channels[c].picture;
            if (!picture)
                continue;
            const Study *study = study_of(planner, picture);
            if (!study->is_readable) {
                client->result->unreadable = picture;
                client->taps.count = 0;
                return;
            }
            tap->use.channels[c].picture = study->original;
            size_t at = 0;
            while (at < seen.count && seen.items[at] != picture)
                at++;
            if (at == seen.count) {
                *list_push(planner->arena, &seen) = picture;
                cost.bytes_before += picture_bytes(picture);
            }
        }
    }
    client->result->cost = cost;
}

void study_pictures(Planner *planner, Diags *diags)
{
    Studies studies = list_pictures(planner);
    bool reads = planner->options->settings.mode != TEXTURES_NONE;
    StudyBatch batch = {planner->options, studies.items};
    if (reads)
        parallel_for(planner->worker, studies.count, study_picture, &batch);

    TexturePlan *result = planner->result;
    Map originals = {0};
    for (size_t i = 0; i < studies.count; i++) {
        Study *study = studies.items[i];
        diags_append(diags, &study->diags);
        if (!reads) {
            study->is_readable = true;
            study->facts.content = hash_of_header(study->picture);
        } else if (study->is_readable) {
            *list_push(planner->worker->keep, &result->studied) =
                (StudiedPicture){study->picture, study->facts};
        } else {
            continue;
        }
        Str content = hash_as_key(&study->facts.content);
        if (!map_get(&originals, content))
            map_put(planner->arena, &originals, content, study);
        study->original = ((Study *)map_get(&originals, content))->picture;
        result->cost.bytes_before += picture_bytes(study->picture);
    }
    for (size_t i = 0; i < planner->clients.count; i++)
        settle_pictures(planner, &planner->clients.items[i]);
}

void note_studies(const Planner *planner, Recipe *recipe)
{
    for (int c = 3; c >= 0; c--) {
        const Picture *picture = recipe->channels[c].picture;
        PictureFacts facts = picture ? study_of(planner, picture)->facts : (PictureFacts){0};
        recipe->contents[c] = facts.content;
        recipe->has_three_color_blocks = facts.has_three_color_blocks; // channel 0's, in the end
    }
}

Recipe studied_recipe(const Planner *planner, const TextureUse *use)
{
    Recipe recipe = recipe_from_use(use);
    note_studies(planner, &recipe);
    return recipe;
}

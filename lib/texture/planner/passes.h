// What the planner's passes share. planner.c runs them in the order in which they are declared.
//
// A *tap* is one sampler of one material. A *sheet* is a texture as the taps see it, with the union
// of what they read. Decisions are made for sheets, never for taps, so a texture that a thousand
// materials share is still made once.
#pragma once

#include "base/map.h"
#include "texture/planner.h"

typedef struct {
    const Picture *picture;
    PictureFacts facts;
    bool is_readable;
    Diags diags;
    const Picture *original; // the first by name of those with the same content
} Study;

typedef struct Sheet Sheet;
typedef struct Client Client;

typedef struct {
    Client *client;
    TextureUse use;     // with originals for pictures; its sampler is the one that it may bind
    const char *serves; // the sampler that the template reads
    uint8_t read;       // a bit for each channel
    bool is_routable;
    uint64_t coordinates; // equal for taps that are read at the same places
    Sheet *sheet;         // NULL unless the origin is ORIGIN_PICTURES
} Tap;

// A material that has not failed.
struct Client {
    LIST(Tap) taps;
    MaterialTextures *result;
};

// Where a channel that taps read has gone.
typedef struct {
    enum { SLOT_STORED, SLOT_CONSTANT, SLOT_NORMAL_Z } kind;
    uint8_t value; // the channel of the texture, or the constant as it was stored
} Slot;

struct Sheet {
    Hash identity;
    LIST(Tap *) taps;
    uint8_t read;
    bool is_pinned;     // its channels must stay where they are
    bool taps_decode;   // they expect sRGB colour to be decoded
    Recipe recipe;      // with a channel count of 0 once nothing is left to store
    Slot slots[4];      // by the channel that taps read
    Sheet *host;        // whose texture holds its channel, if they have been merged
    const Recipe *made; // in the result
};

typedef struct {
    Worker *worker;
    Arena *arena; // for all of the above
    const PlannerOptions *options;
    bool packs;
    Map studies; // by a Picture's address
    LIST(Client) clients;
    LIST(Sheet *) sheets; // in order of identity
    TexturePlan *result;
} Planner;

// study.c: finds each material's taps, and learns the facts about their pictures.
void find_taps(Planner *planner, const PlannerInput *inputs, size_t count);
void study_pictures(Planner *planner, Diags *diags);
const Study *study_of(const Planner *planner, const Picture *picture);

// Sets what a tap reads. The rest is made the same whatever the material put there, so that taps
// which differ only in that share a sheet, and a mask that nothing reads is never opened.
void tap_narrow(Tap *tap, uint8_t read);

// The recipe for a use, with what is known about its pictures.
Recipe studied_recipe(const Planner *planner, const TextureUse *use);
void note_studies(const Planner *planner, Recipe *recipe);

// sheets.c: groups taps into sheets.
void split_masks(Planner *planner);
void gather_sheets(Planner *planner);

// trim.c: leaves out of each sheet what is unread, constant or repeated.
void trim_sheets(Planner *planner);

// merge.c: moves masks into the free channels of sheets that are always read with them.
void merge_sheets(Planner *planner);

// Whether one fetch could serve both.
bool taps_coincide(const Tap *a, const Tap *b);

// routes.c: tells a material where its channels are.
void route_client(const Planner *planner, const Client *client);

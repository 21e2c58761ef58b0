// The proxies that read the running game. Each becomes an input under the proxy's name.
#include "material/proxies/call.h"

#include <string.h>

// Two proxies of one name share an input, unless they differ in what is neutral.
static Vector game_input(ProxyCall *call, const float *neutral)
{
    size_t count = (size_t)call->spec->count;
    Str name = str_from(call->spec->name);
    const OpInput *other = input_find(call->tape, name);
    if (other &&
        memcmp((const char *)other->neutral, (const char *)neutral, count * sizeof *neutral) != 0)
        name = str_format(call->tape->arena, "%s.%d", call->spec->name, call->place);
    return input_vector(call->tape, name, count, neutral);
}

static Target game_target(ProxyCall *call)
{
    const char *target = call->spec->target ? call->spec->target : "resultVar";
    return target[0] == '$' ? call_named_target(call, target) : call_target(call, target);
}

static void game_value(ProxyCall *call)
{
    const ProxySpec *spec = call->spec;
    Target target = game_target(call);
    Scalar scale = spec->scale != 0 ? call_number(call, "scale", spec->scale) : constant(1);
    float neutral[4];
    for (int i = 0; i < 4; i++) {
        float own =
            variable_component(target.variable, spec->count > 1 ? i : MAX(target.index, 0)).value;
        neutral[i] = spec->keeps ? op_apply(OP_DIV, own, scale.value, 0) : spec->neutral;
    }
    Vector input = game_input(call, neutral);
    Vector value = vector_multiply(call->tape, input, vector_splat(scale));
    if (spec->count > 1) {
        store(call, target, (Variable){VALUE_VECTOR, spec->count, value});
        return;
    }

    // One float fills a whole vector; to keep a coloured one, it has to stay as it is while
    // neutral.
    Variable before = *target.variable;
    store_float(call, target, value.v[0]);
    if (spec->keeps && before.kind == VALUE_VECTOR && target.index < 0 && !call->is_dropped) {
        Scalar is_given = differs(call->tape, input.v[0], input.v[0].value);
        for (int i = 0; i < before.count; i++)
            target.variable->value.v[i] =
                choose(call->tape, is_given, value.v[0], before.value.v[i]);
    }
}

// The input is the scale in u and v, then the offset in u and v.
static void game_transform(ProxyCall *call)
{
    static const int entries[4] = {0, 4, 2, 5};
    Target target = game_target(call);
    Vector rows =
        target.variable->kind == VALUE_MATRIX ? target.variable->value : vector_identity();
    float neutral[4];
    for (int i = 0; i < 4; i++)
        neutral[i] = rows.v[entries[i]].value;
    Vector input = game_input(call, neutral);
    for (int i = 0; i < 4; i++)
        rows.v[entries[i]] = input.v[i];
    store(call, target, (Variable){VALUE_MATRIX, 6, rows});
}

// For those that swap a texture, or drive an effect that vmtc leaves out.
static void leave_alone(ProxyCall *call)
{
    (void)call;
}

#define KEEPS .keeps = true

const ProxySpec game_proxies[] = {
    {"ItemTintColor", game_value, "Paint colour; 0 if unpainted", .count = 3},
    {"ModelGlowColor", game_value, "Critical-hit glow, as a multiplier", .count = 3, .neutral = 1},
    {"StickybombGlowColor", game_value, "A bomb's glow, as a multiplier", .count = 3, .neutral = 1},
    {"YellowLevel", game_value, "Jarate tint, as a multiplier", .count = 3, .neutral = 1},
    {"BurnLevel", game_value, "How much the player is burning, 0 to 1", .count = 1},
    {"InvulnLevel", game_value, "0 while invulnerability wears off", .count = 1, .neutral = 1},
    {"CommunityWeapon", game_value, "1 for a community item", .count = 1},
    {"StatTrakDigit", game_value, "A digit of the kill counter", .count = 1, KEEPS},
    {"StatTrakIllum", game_value, "The counter's glow", .count = 1, KEEPS},
    {"TeamTexture", game_value, "The team's frame", .target = "$frame", .count = 1, KEEPS},
    {"PlayerProximity", game_value, "Distance to the player", .count = 1, KEEPS, .scale = 0.002f},
    {"PlayerView", game_value, "Cosine between the view and the entity", .count = 1, KEEPS,
     .scale = 2},
    {"PlayerSpeed", game_value, "The player's speed", .count = 1, .scale = 0.005f},
    {"PlayerPosition", game_value, "The player's position", .count = 3, KEEPS, .scale = 0.005f},
    {"PlayerTeamMatch", game_value, "1 on the player's team", .count = 1, KEEPS},
    {"EntitySpeed", game_value, "The entity's speed", .count = 1},
    {"EntityRandom", game_value, "A fixed number for each entity, 0 to 1", .count = 1, KEEPS,
     .scale = 1},
    {"Health", game_value, "Health left, 0 to 1", .count = 1, .neutral = 1, .scale = 1},
    {"IsNPC", game_value, "1 for an NPC", .count = 1, KEEPS, .scale = 1},
    {"ObjectPower", game_value, "1 for a powered building", .count = 1, KEEPS, .scale = 1},
    {"Alpha", game_value, "The entity's alpha", .target = "$alpha", .count = 1, KEEPS},
    {"lampbeam", game_value, "A fade by viewing angle", .target = "$alpha", .count = 1, KEEPS},
    {"lamphalo", game_value, "A fade by viewing angle", .target = "$alpha", .count = 1, KEEPS},
    {"HeliBlade", game_value, "A fade by rotor speed", .target = "$alpha", .count = 1, KEEPS},
    {"Pupil", game_value, "The pupil's frame", .target = "TextureFrameNumVar", .count = 1, KEEPS},
    {"SniperRifleCharge", game_transform, "A gauge's scale and offset", .count = 4, KEEPS},
    {"BuildingRescueLevel", game_transform, "A gauge's scale and offset", .count = 4, KEEPS},
    {"ConveyorScroll", game_transform, "A belt's scale and offset", .target = "textureScrollVar",
     .count = 4, KEEPS},
    {"spy_invis", leave_alone, "Drives the cloak pass"},
    {"invis", leave_alone, "Drives the cloak pass"},
    {"weapon_invis", leave_alone, "Drives the cloak pass"},
    {"vm_invis", leave_alone, "Drives the cloak pass"},
    {"building_invis", leave_alone, "Drives the cloak pass"},
    {"AnimatedWeaponSheen", leave_alone, "Drives the sheen pass"},
    {"WeaponSkin", leave_alone, "Swaps the base texture"},
    {"PlayerLogo", leave_alone, "Swaps the base texture"},
    {"CustomSteamImageOnModel", leave_alone, "Swaps the base texture"},
    {"BreakableSurface", leave_alone, "Swaps the base texture"},
    {"Camo", leave_alone, "Swaps the base texture"},
    {"Shadow", leave_alone, "Swaps the base texture"},
    {"EntityOrigin", leave_alone, "Sets `$entityorigin`"},
    {"WaterLOD", leave_alone, "Sets the water's distances"},
    {"MaterialModify", leave_alone, "Lets the map set any variable"},
    {"MaterialModifyAnimated", leave_alone, "Lets the map play the frames"},
    {"Empty", leave_alone, "Nothing"},
    {0},
};

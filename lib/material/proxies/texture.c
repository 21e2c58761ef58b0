// The proxies that move textures and choose their frames.
#include "material/proxies/call.h"

#include "material/rules.h"

static Scalar radians(Tape *t, Scalar degrees)
{
    return scaled(t, degrees, 0.01745329252f, 0);
}

static Scalar wrap(Tape *t, Scalar value, Scalar period)
{
    return subtract(t, value, multiply(t, unary(t, OP_FLOOR, divide(t, value, period)), period));
}

static Variable as_matrix(Vector rows)
{
    return (Variable){VALUE_MATRIX, 6, rows};
}

static Variable as_float(float value)
{
    return (Variable){VALUE_FLOAT, 1, {{constant(value)}}};
}

// A float's cosine of 90 degrees is just below 0, which would wrap to an offset of a whole texture.
static Scalar without_rounding_error(Tape *t, Scalar cosine)
{
    return choose(t, is_below(t, unary(t, OP_ABS, cosine), constant(1e-5f)), constant(0), cosine);
}

static void texture_scroll(ProxyCall *call)
{
    Tape *t = call->tape;
    Target target = call_target(call, "textureScrollVar");
    Scalar scale = call_number(call, "textureScale", 1);
    Scalar angle = radians(t, call_number(call, "textureScrollAngle", 0));
    Scalar rate = call_number(call, "textureScrollRate", 1), offset[2];
    for (int i = 0; i < 2; i++) {
        Scalar heading = without_rounding_error(t, unary(t, i ? OP_SIN : OP_COS, angle));
        Scalar speed = multiply(t, rate, heading);
        offset[i] = wrap(t, multiply(t, speed, call_time(call)), constant(1));
    }
    Vector rows = {{scale, constant(0), offset[0], constant(0), scale, offset[1]}};
    Variable vector = {VALUE_VECTOR, 3, {{offset[0], offset[1]}}};
    store(call, target, target.variable->kind == VALUE_MATRIX ? as_matrix(rows) : vector);
}

static void texture_transform(ProxyCall *call)
{
    Tape *t = call->tape;
    Variable center = call_optional_variable(call, "centerVar", as_float(0.5f));
    Variable scale = call_optional_variable(call, "scaleVar", as_float(1));
    Variable degrees = call_optional_variable(call, "rotateVar", as_float(0));
    Variable shift = call_optional_variable(call, "translateVar", as_float(0));
    Scalar angle = radians(t, variable_component(&degrees, 0));
    Scalar cosine = unary(t, OP_COS, angle), sine = unary(t, OP_SIN, angle);
    const Scalar rotation[2][2] = {{cosine, scaled(t, sine, -1, 0)}, {sine, cosine}};

    Vector rows;
    for (int row = 0; row < 2; row++) {
        Scalar offset = add(t, variable_component(&center, row), variable_component(&shift, row));
        for (int column = 0; column < 2; column++) {
            Scalar entry = multiply(t, rotation[row][column], variable_component(&scale, column));
            offset = subtract(t, offset, multiply(t, entry, variable_component(&center, column)));
            rows.v[3 * row + column] = entry;
        }
        rows.v[3 * row + 2] = offset;
    }
    store(call, call_target(call, "resultVar"), as_matrix(rows));
}

static Vector unit_axis(Tape *t, const Variable *given)
{
    Scalar square = constant(0);
    for (int i = 0; i < 3; i++)
        square =
            add(t, square, multiply(t, variable_component(given, i), variable_component(given, i)));
    Scalar length = binary(t, OP_POW, square, constant(0.5f));
    Scalar is_short = is_below(t, length, constant(0.001f));
    Vector axis = {0};
    for (int i = 0; i < 3; i++)
        axis.v[i] =
            choose(t, is_short, constant(i == 2), divide(t, variable_component(given, i), length));
    return axis;
}

// Rodrigues' formula, of which texture coordinates see only the top left corner.
static void matrix_rotate(ProxyCall *call)
{
    Tape *t = call->tape;
    Variable given = call_optional_variable(call, "axisVar", as_float(0));
    Vector axis = unit_axis(t, &given), rows = {0};
    Scalar angle = radians(t, call_number(call, "angle", 0));
    Scalar cosine = unary(t, OP_COS, angle),
           twist = multiply(t, axis.v[2], unary(t, OP_SIN, angle));
    const Scalar turning[2][2] = {{cosine, scaled(t, twist, -1, 0)}, {twist, cosine}};
    for (int row = 0; row < 2; row++) {
        for (int column = 0; column < 2; column++) {
            Scalar along = multiply(t, axis.v[row], axis.v[column]);
            along = multiply(t, along, scaled(t, cosine, -1, 1));
            rows.v[3 * row + column] = add(t, along, turning[row][column]);
        }
    }
    store(call, call_target(call, "resultVar"), as_matrix(rows));
}

// 0 if the variable is not a texture that was found.
static float frame_count(ProxyCall *call, const char *key)
{
    Material *m = call->material;
    int id = call_target(call, key).param;
    ParamType type = param_row(m->family, id)->type;
    const Picture *found = type == TYPE_TEXTURE || type == TYPE_CUBE ? picture(m, id) : NULL;
    return found ? (float)found->info.frames : 0;
}

static void animated_texture(ProxyCall *call)
{
    Tape *t = call->tape;
    float frames = frame_count(call, "animatedTextureVar");
    Target target = call_target(call, "animatedTextureFrameNumVar");
    Scalar rate = call_number(call, "animatedTextureFrameRate", 15);
    if (frames == 0)
        return;
    Scalar count = unary(t, OP_TRUNC, multiply(t, rate, at_least(t, call_time(call), 0)));
    store(call, target, (Variable){VALUE_INT, 1, {{wrap(t, count, constant(frames))}}});
}

static void toggle_texture(ProxyCall *call)
{
    Tape *t = call->tape;
    float frames = frame_count(call, "toggleTextureVar");
    Target target = call_target(call, "toggleTextureFrameNumVar");
    bool wraps = call_number(call, "toggleShouldWrap", 1).value != 0;
    if (frames == 0)
        return;
    Scalar index = input_scalar(t, call->spec->name, variable_component(target.variable, 0).value);
    index = unary(t, OP_TRUNC, index);
    Scalar frame = wrap(t, index, constant(frames));
    if (!wraps)
        frame = choose(t, is_below(t, constant(frames), index), constant(frames), frame);
    store(call, target, (Variable){VALUE_INT, 1, {{frame}}});
}

const ProxySpec texture_proxies[] = {
    {"TextureScroll", texture_scroll,
     "Slides a texture at `textureScrollRate` towards `textureScrollAngle`"},
    {"TextureTransform", texture_transform,
     "A matrix from `centerVar`, `scaleVar`, `rotateVar` and `translateVar`"},
    {"MatrixRotate", matrix_rotate, "A rotation by `angle` about `axisVar`"},
    {"AnimatedTexture", animated_texture, "Plays a texture's frames at `animatedTextureFrameRate`"},
    {"AnimatedEntityTexture", animated_texture, "The same, from time 0"},
    {"AnimatedOffsetTexture", animated_texture, "The same, from time 0"},
    {"AnimateSpecificTexture", animated_texture, "The same, whatever the texture"},
    {"ToggleTexture", toggle_texture, "The frame is an input: the entity's frame index"},
    {0},
};

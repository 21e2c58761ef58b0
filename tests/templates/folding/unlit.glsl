// Each rule of constant folding and simplification, on values that come from the features.
#version 450

#ifndef A
layout(constant_id = 0) const int A = 0;
#endif
#ifndef B
layout(constant_id = 1) const int B = 0;
#endif

#ifdef GL_VERTEX_SHADER

layout(location = 0) in vec4 in_position;
layout(location = 0) out vec4 v;

void main()
{
    gl_Position = in_position;
    v = 0.3 + 0.1 * in_position.xyzx;
}

#else

layout(location = 0) in vec4 v;
layout(location = 0) out vec4 color;

float total = 0.0, weight = 0.5;

void add(float x) { total += (weight += 0.013) * x; }
void add(int x) { add(float(x)); }
void add(uint x) { add(float(x % 23u)); }
void add(bool x) { add(x ? 1.0 : 0.0); }
void add(vec4 x) { add(dot(x, vec4(0.4, 0.3, 0.2, 0.1))); }

float integers(int a, int b)
{
    uint u = uint(a), w = uint(abs(b) + 1);
    add(-a + b); add(a - b); add(a * b); add(7 * a / int(w)); add(abs(7 * a) % int(w));
    add(u / w); add(u % w); add(~a); add(a & b); add(a | b); add(a ^ b);
    add(a << w); add(a >> w); add(u >> w);
    add(min(a, b)); add(max(a, b)); add(clamp(a, -1, int(w)));
    add(a == b); add(a != b); add(a < b); add(a <= b); add(a > b); add(a >= b);
    add(u < w); add(u <= w); add(u > w); add(u >= w);
    add((a > 0) == (b > 0)); add((a > 0) != (b > 0)); add(!(a > 0));
    add(any(bvec3(a, b, 0))); add(all(bvec2(a, b)));
    add(int(9.0 * v.x) * a + b);
    return total;
}

float reals(float a, float b)
{
    float x = 0.75 * a + 0.1, positive = abs(x);
    add(-x); add(x - b); add(x * b); add(b / x); add(mod(b + 0.03, x)); add(sign(b));
    add(floor(x)); add(ceil(x)); add(trunc(x)); add(fract(x)); add(sin(x)); add(cos(x));
    add(pow(positive, b)); add(exp(x)); add(exp2(x)); add(log(positive)); add(log2(positive));
    add(sqrt(positive)); add(inversesqrt(positive)); add(min(x, b)); add(max(x, b));
    add(clamp(x, -0.5, 0.5)); add(mix(x, b, 0.3)); add(step(x, b)); add(smoothstep(-1.0, 2.0, x));
    add(a == b); add(a != b); add(a < b); add(a <= b); add(a > b); add(a >= b);
    add(int(3.0 * x)); add(uint(3.0 * positive)); add(dFdx(x));
    add(length(vec3(x, a, b))); add(normalize(vec4(x, a, b, 1.0)));
    return total;
}

float identities(float a, float b)
{
    add(v.x * a); add(a * v.y); add(v.x + a); add(v.z - a); add(a - v.z); add(v.y / (abs(a) + 1.0));
    add(v * a); add(vec4(a) * v.x); add(vec4(a, b, a, a) * v); add(dot(vec4(b), v));
    add(pow(v.x, a)); add(pow(abs(a) + 1.0, v.y)); add(-(a > 0.0 ? -v.x : v.y));
    add(mix(v.x, v.y, a)); add(mix(a, v.y, v.z)); add(mix(v, v.wzyx, vec4(a, b, a, b)));
    add(max(v.x, a > 0.0 ? v.x : v.y)); add(normalize(a > 0.0 ? normalize(v) : v));
    add(mix(v, v.yxwz, bvec4(a, a, a, a))); add(a > 0.0 && v.x > 0.31); add(b > 0.0 || v.y > 0.31);
    return total;
}

struct Pair {
    vec2 first;
    float rest[2];
};

float composites(int a, int b)
{
    vec4 moved = a > 0 ? v.wzyx : vec4(v.y, 1.0, v.xz);
    if (b > 0)
        moved.yz = a > 1 ? v.zy : vec2(b);
    add(moved); add(moved.zzxw); add(moved[abs(a)]); add(vec4(moved.xy, v.zw));
    Pair pair = Pair(moved.xy, float[](v.x, float(a)));
    if (b > 1)
        pair.rest[0] = v.w;
    Pair chosen = a == b ? pair : Pair(vec2(a, b), float[](0.25, 0.5));
    add(chosen.first.y); add(chosen.rest[0]); add(chosen.rest[1]);
    mat2 matrix = mat2(moved.xy, a, b);
    add(matrix[1].x); add((matrix * v.xy).y);
    return total;
}

void main()
{
    color = vec4(integers(A, B), reals(float(A), float(B)), identities(float(A), float(B)),
                 composites(A, B));
    color.yzw -= color.xyz;
}

#endif

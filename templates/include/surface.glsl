// What the shaders of ordinary surfaces share: an optional base texture, and the output's alpha.

#ifndef BASETEXTURE
layout(constant_id = 6) const int BASETEXTURE = 1;
#endif
#ifndef ALPHA
layout(constant_id = 7) const int ALPHA = 0;
#endif
#ifndef ALPHATEST
layout(constant_id = 8) const int ALPHATEST = 0;
#endif
#ifndef ADDITIVE
layout(constant_id = 9) const int ADDITIVE = 0;
#endif

// The values of ALPHA. Alpha that nothing tests or blends with is not computed, so that its channel
// can be left out of the texture.
const int ALPHA_OPAQUE = 0, ALPHA_UNIFORM = 1, ALPHA_TEXTURE = 2;

#ifdef GL_FRAGMENT_SHADER

// The output's alpha. A pixel that fails the test is dropped here.
float tested_alpha(float opacity, float base_alpha, float reference)
{
    float alpha = ALPHA == ALPHA_TEXTURE ? opacity * base_alpha : has(ALPHA) ? opacity : 1.0;
    if (has(ALPHATEST))
        alpha_test(alpha, reference);
    return alpha;
}

#endif

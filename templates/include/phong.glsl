// The view-dependent half of "Illustrative Rendering in Team Fortress 2" (Mitchell, Francke and
// Eng, NPAR 2007), and the terms that `render --term` shows.

// The artist's Fresnel curve: two straight lines over (1 - N.V)^2 that meet at 1/2. `curve` is
// the first one's slope, the value where they meet, and the second one's slope.
float fresnel_curve(float grazing, vec3 curve)
{
    float before = saturate(0.5 - grazing * grazing), after = saturate(grazing * grazing - 0.5);
    return curve.y - before * curve.x + after * curve.z;
}

// The rim's own Fresnel term, which the artist cannot shape.
float rim_fresnel(float grazing)
{
    float square = grazing * grazing;
    return square * square;
}

struct Terms {
    vec3 albedo;
    vec3 diffuse; // of the lights alone
    vec3 ambient;
    vec3 view_independent;
    vec3 specular; // the lights' lobes, the rim lobe among them
    vec3 rim;      // the ambient part
    vec3 view_dependent;
    float fresnel;
    float exponent;
    float mask;
    vec3 normal;
};

// In the order of term_names, in lib/material/features.c.
vec3 chosen_term(Terms terms)
{
    return TERM == 1    ? terms.albedo
           : TERM == 2  ? terms.diffuse
           : TERM == 3  ? terms.ambient
           : TERM == 4  ? terms.diffuse + terms.ambient
           : TERM == 5  ? terms.view_independent
           : TERM == 6  ? terms.specular
           : TERM == 7  ? terms.rim
           : TERM == 8  ? terms.view_dependent
           : TERM == 9  ? vec3(terms.fresnel)
           : TERM == 10 ? vec3(terms.exponent / 150.0)
           : TERM == 11 ? vec3(terms.mask)
                        : 0.5 * terms.normal + 0.5;
}

#ifdef GL_FRAGMENT_SHADER

// A term is shown bare, with no fog.
vec3 final_color(Terms terms, bool additive)
{
    if (has(TERM))
        return chosen_term(terms);
    return tone_and_fog(terms.view_independent + terms.view_dependent, additive);
}

#endif

"""Spells a material so that proxies bring it to its values at time 1, from others at time 0."""

import numpy as np

from .material import numbers

# What Source reads at each draw. The other numbers choose features, before any proxy has run.
NUMBERS = """alpha alpha2 frame envmapframe detailblendfactor blendtintcoloroverbase envmapcontrast
    envmapsaturation envmapfresnel phongexponent phongboost phongalbedoboost rimlightexponent
    rimlightboost color color2 detailtint envmaptint selfillumtint phongtint phongfresnelranges
    selfillumfresnelminmaxexp detailscale""".split()
MATRICES = "basetexturetransform bumptransform envmapmasktransform detailtexturetransform".split()


def ramp(result, start, end):
    return f'LinearRamp {{ initialValue {start} rate {end - start} resultVar "${result}" }}\n'


def ramp_vector(key, start, ends):
    """Gives the variable's first value, and the proxies."""
    proxies = "".join(ramp(f"{key}[{i}]", start, end) for i, end in enumerate(ends))
    return "[" + " ".join(len(ends) * [str(start)]) + "]", proxies


def ramp_matrix(key, params):
    values, proxies, inputs = numbers(params.pop(key)), "", ""
    for name, start, ends in [
        ("center", 0, values[:2]),
        ("scale", 1, values[2:4]),
        ("rotate", 0, np.repeat(values[4], 2)),
        ("translate", 0, values[5:]),
    ]:
        params[key + name], more = ramp_vector(key + name, start, ends)
        proxies += more
        inputs += f"{name}Var ${key}{name} "
    return proxies + f"TextureTransform {{ {inputs}resultVar ${key} }}\n"


def animated_text(material):
    start, proxies = material.copy(), ""
    for key in material.params:
        if key in MATRICES:
            proxies += ramp_matrix(key, start.params)
        elif key in NUMBERS and material.is_vector(key):
            start.params[key], more = ramp_vector(key, 0, material.vector(key))
            proxies += more
        elif key in NUMBERS:
            start.params[key] = "0"
            proxies += ramp(key, 0, material.number(key))
    return start.text()[:-2] + f"Proxies\n{{\n{proxies}}}\n}}\n"
